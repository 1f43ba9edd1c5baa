// usage: ginac Plus|Expand|Cancel|Together|Det|LinearSolve FILE [repeat], or ginac Series FILE ORDER
#include "report.h"
#include <ginac/ginac.h>
#include <iostream>

// The right side is the last column.
static GiNaC::ex solution(const GiNaC::matrix &system) {
    const unsigned size = system.rows();
    const auto columns = [&](unsigned first, unsigned count) {
        return GiNaC::ex_to<GiNaC::matrix>(GiNaC::sub_matrix(system, 0, size, first, count));
    };
    const GiNaC::ex unknowns = GiNaC::symbolic_matrix(size, 1, "u");
    return GiNaC::ex(columns(0, size).solve(GiNaC::ex_to<GiNaC::matrix>(unknowns), columns(size, 1))).normal();
}

int main(int argc, char **argv) {
    const std::string head = argv[1], body = read_file(argv[2]);
    GiNaC::parser reader;
    const auto compute = [&] {
        const GiNaC::ex input = reader(body);
        if (head == "Det" || head == "LinearSolve") {
            const auto rows = GiNaC::ex_to<GiNaC::matrix>(GiNaC::lst_to_matrix(GiNaC::ex_to<GiNaC::lst>(input)));
            return head == "Det" ? rows.determinant() : solution(rows);
        }
        if (head == "Series") return input.series(reader.get_syms()["x"] == 0, std::stoi(argv[3]));
        return head == "Plus" ? input : head == "Expand" ? input.expand() : input.normal();
    };
    if (argc > 3 && head != "Series") {
        REPORT_REPEATED(compute());
        return 0;
    }
    const double start = now();
    const GiNaC::ex result = compute();
    report(now() - start);
    std::cout << result << '\n';
}
