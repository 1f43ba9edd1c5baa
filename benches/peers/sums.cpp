// usage: sums mathilda|ginac COUNT. Adds so many distinct terms with `+=`, and reads the sum.
#include "report.h"
#include <ginac/ginac.h>
#include <iostream>
#include <mathilda.hpp>

template <class Value, class MakeSymbol, class CountTerms> static void add_up(int count, MakeSymbol symbol, CountTerms count_terms) {
    std::vector<Value> terms;
    for (int at = 0; at < count; at++) terms.push_back(Value(symbol("x" + std::to_string(at))) * (at + 2));
    const double start = now();
    Value sum = 0;
    for (const Value &term : terms) sum += term;
    const size_t length = count_terms(sum);
    report(now() - start);
    std::cout << length << '\n';
}

int main(int, char **argv) {
    const int count = std::stoi(argv[2]);
    if (std::string(argv[1]) == "ginac") {
        add_up<GiNaC::ex>(count, [](const std::string &name) { return GiNaC::symbol(name); }, [](const GiNaC::ex &sum) { return sum.nops(); });
    } else {
        add_up<mathilda::Expr>(count, [](const std::string &name) { return mathilda::symbol(name); }, [](const mathilda::Expr &sum) { return sum.size(); });
    }
}
