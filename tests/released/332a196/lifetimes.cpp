// Calls from static destructors and from threads that end. It runs under valgrind.
#include <mathilda.hpp>

#include <cstdlib>
#include <thread>

static void require(bool holds) {
    if (!holds) std::_Exit(1);
}

static struct Report {
    mathilda::Expr total = mathilda::symbol("x");
    ~Report() { require((total + 1).to_string() == "1 + x"); }
} report;

int main() {
    const mathilda::Expr x = mathilda::symbol("x");
    const mathilda::Compiled compiled = mathilda::compile(mathilda::eval("Gamma[x] + Binomial[x, 1/3]"), {x});
    std::thread([&] { require(compiled({2.5})[0] > 1); }).join();

    std::string printed;
    mathilda::Context context;
    context.set_printer([&](std::string_view line) { printed += line; });
    context.eval("Print[\"a = \", 1/2]");
    require(printed == "a = 1/2");
}
