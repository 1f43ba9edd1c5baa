/* The floor for fractions. It builds no expression. usage: flint FILE VARIABLE... */
#include "flint_reader.h"

int main(int argc, char **argv) {
    fmpz_mpoly_q_t result;
    at = read_file(argv[1]);
    names = (const char **)argv + 2;
    double start = now();
    fmpz_mpoly_ctx_init(ring, argc - 2, ORD_LEX);
    fmpz_mpoly_q_init(result, ring);
    sum(result);
    report(now() - start);
    fmpz_mpoly_q_print_pretty(result, names, ring);
    return 0;
}
