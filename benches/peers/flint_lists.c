/* The plain methods on FLINT's polynomials, for the entries of a list or a matrix.
 * usage: flint_lists factor|bareiss|minors|solve FILE VARIABLE... */
#include "flint_reader.h"
#include <flint/fmpz_mpoly_factor.h>

#define ENTRY(row, column) fmpz_mpoly_q_numref(entries + (row) * width + (column))

static fmpz_mpoly_q_struct entries[4096];
static int count, height, width;

static void read_entries(void) {
    while (*(at += strspn(at, "{},"))) {
        fmpz_mpoly_q_init(entries + count, ring);
        sum(entries + count++);
    }
    while ((height + 1) * (height + 1) <= count) height++;
    width = count / height;
}

static void print_factors(const fmpz_mpoly_factor_t factors) {
    printf("(");
    fmpz_print(factors->constant);
    for (slong k = 0; k < factors->num; k++) {
        printf("*(");
        fmpz_mpoly_print_pretty(factors->poly + k, names, ring);
        printf(")^%ld", fmpz_get_si(factors->exp + k));
    }
    printf(")");
}

static void factor_each(double start) {
    fmpz_mpoly_factor_struct *sides = calloc(2 * count, sizeof *sides);
    for (int k = 0; k < 2 * count; k++) {
        fmpz_mpoly_factor_init(sides + k, ring);
        fmpz_mpoly_factor(sides + k, k % 2 ? &entries[k / 2].den : &entries[k / 2].num, ring);
    }
    report(now() - start);
    for (int k = 0; k < 2 * count; k++) {
        printf("%s", k % 2 ? "/" : k ? "," : "");
        print_factors(sides + k);
    }
}

/* The inputs have no zero among their leading minors, so no rows are exchanged. */
static void bareiss(void) {
    fmpz_mpoly_t left, right;
    fmpz_mpoly_init(left, ring);
    fmpz_mpoly_init(right, ring);
    for (int k = 0; k < height; k++)
        for (int i = k + 1; i < height; i++)
            for (int j = k + 1; j < width; j++) {
                fmpz_mpoly_mul(left, ENTRY(i, j), ENTRY(k, k), ring);
                fmpz_mpoly_mul(right, ENTRY(i, k), ENTRY(k, j), ring);
                fmpz_mpoly_sub(ENTRY(i, j), left, right, ring);
                if (k) fmpz_mpoly_divides(ENTRY(i, j), ENTRY(i, j), ENTRY(k - 1, k - 1), ring);
            }
}

/* One minor for each set of columns, on as many of the first rows. */
static fmpz_mpoly_struct *minors(void) {
    fmpz_mpoly_struct *minor = calloc(1 << width, sizeof *minor);
    fmpz_mpoly_t product;
    fmpz_mpoly_init(product, ring);
    for (int set = 0; set < 1 << width; set++) {
        fmpz_mpoly_init(minor + set, ring);
        fmpz_mpoly_set_si(minor + set, set == 0, ring);
        for (int j = 0; j < width; j++) {
            if (!(set >> j & 1)) continue;
            fmpz_mpoly_mul(product, ENTRY(__builtin_popcount(set) - 1, j), minor + (set ^ 1 << j), ring);
            (__builtin_parity(set >> j) ? fmpz_mpoly_add : fmpz_mpoly_sub)(minor + set, minor + set, product, ring);
        }
    }
    return minor + (1 << width) - 1;
}

/* The right side is the last column. Each unknown times the determinant is a polynomial. */
static void solve(double start) {
    fmpz_mpoly_t product;
    fmpz_mpoly_init(product, ring);
    bareiss();
    fmpz_mpoly_struct *determinant = ENTRY(height - 1, height - 1);
    for (int i = height - 2; i >= 0; i--) {
        fmpz_mpoly_mul(ENTRY(i, height), ENTRY(i, height), determinant, ring);
        for (int j = i + 1; j < height; j++) {
            fmpz_mpoly_mul(product, ENTRY(i, j), ENTRY(j, height), ring);
            fmpz_mpoly_sub(ENTRY(i, height), ENTRY(i, height), product, ring);
        }
        fmpz_mpoly_divides(ENTRY(i, height), ENTRY(i, height), ENTRY(i, i), ring);
    }
    for (int i = 0; i < height; i++) {
        fmpz_mpoly_set(&entries[i * width + height].den, determinant, ring);
        fmpz_mpoly_q_canonicalise(entries + i * width + height, ring);
    }
    report(now() - start);
    for (int i = 0; i < height; i++) {
        printf("%s", i ? "," : "");
        fmpz_mpoly_q_print_pretty(entries + i * width + height, names, ring);
    }
}

int main(int argc, char **argv) {
    const char *method = argv[1];
    at = read_file(argv[2]);
    names = (const char **)argv + 3;
    double start = now();
    fmpz_mpoly_ctx_init(ring, argc - 3, ORD_LEX);
    read_entries();
    if (!strcmp(method, "factor")) {
        factor_each(start);
    } else if (!strcmp(method, "solve")) {
        solve(start);
    } else {
        fmpz_mpoly_struct *determinant = ENTRY(height - 1, height - 1);
        if (!strcmp(method, "minors")) determinant = minors();
        else bareiss();
        report(now() - start);
        fmpz_mpoly_print_pretty(determinant, names, ring);
    }
    return 0;
}
