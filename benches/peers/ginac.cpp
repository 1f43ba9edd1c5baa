// usage: ginac Plus|Expand|Cancel|Together FILE [repeat]
#include "report.h"
#include <ginac/ginac.h>
#include <iostream>

int main(int argc, char **argv) {
    const std::string head = argv[1], body = read_file(argv[2]);
    GiNaC::parser reader;
    const auto compute = [&] {
        const GiNaC::ex input = reader(body);
        return head == "Plus" ? input : head == "Expand" ? input.expand() : input.normal();
    };
    if (argc > 3) {
        REPORT_REPEATED(compute());
        return 0;
    }
    const double start = now();
    const GiNaC::ex result = compute();
    report(now() - start);
    std::cout << result << '\n';
}
