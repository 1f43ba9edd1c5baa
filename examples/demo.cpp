// Differentiates a formula, simplifies the result, and evaluates it at some points.
#include <iostream>
#include <mathilda.hpp>

int main() {
    using namespace mathilda;
    try {
        const Expr x = symbol("x");
        const Expr slope = simplify(differentiate(x / call("Sqrt", {1 + x * x}), x));
        std::cout << slope << '\n';
        for (double value : compile(slope, {x})({0.0, 0.75})) std::cout << value << '\n';
    } catch (const Error &error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
