/* Reads a formula straight into fmpz_mpoly_q, and adds in a balanced tree. */
#include "report.h"
#include <ctype.h>
#include <flint/fmpz_mpoly_q.h>
#include <string.h>

#define DIGITS "0123456789"
#define WORD_DIGITS 18

static fmpz_mpoly_ctx_t ring;
static const char **names;
static char *at;

static void sum(fmpz_mpoly_q_t out);

static void factor(fmpz_mpoly_q_t out) {
    if (*at == '(') {
        at++;
        sum(out);
        at++;
    } else if (strspn(at, DIGITS) > WORD_DIGITS) {
        char *digits = strndup(at, strspn(at, DIGITS));
        fmpz_t integer;
        fmpz_init(integer);
        fmpz_set_str(integer, digits, 10);
        fmpz_mpoly_q_set_fmpz(out, integer, ring);
        at += strlen(digits);
        fmpz_clear(integer);
        free(digits);
} else if (isdigit(*at)) {
        fmpz_mpoly_q_set_si(out, strtol(at, &at, 10), ring);
    } else {
        slong variable = 0;
        size_t length = 0;
        while (isalnum(at[length])) length++;
        while (strncmp(names[variable], at, length) || names[variable][length]) variable++;
        fmpz_mpoly_q_gen(out, variable, ring);
        at += length;
    }
    if (*at == '^') {
        ulong exponent = strtoul(at + 1, &at, 10);
        fmpz_mpoly_pow_ui(fmpz_mpoly_q_numref(out), fmpz_mpoly_q_numref(out), exponent, ring);
        fmpz_mpoly_pow_ui(fmpz_mpoly_q_denref(out), fmpz_mpoly_q_denref(out), exponent, ring);
    }
}

static void term(fmpz_mpoly_q_t out) {
    int negative = *at == '-';
    fmpz_mpoly_q_t next;
    fmpz_mpoly_q_init(next, ring);
    at += *at == '-' || *at == '+';
    factor(out);
    while (*at == '*' || *at == '/') {
        int divides = *at++ == '/';
        factor(next);
        (divides ? fmpz_mpoly_q_div : fmpz_mpoly_q_mul)(out, out, next, ring);
    }
    if (negative) fmpz_mpoly_q_neg(out, out, ring);
    fmpz_mpoly_q_clear(next, ring);
}

/* Like a binary counter: two partial sums of equally many terms are added at once. */
static void sum(fmpz_mpoly_q_t out) {
    fmpz_mpoly_q_struct partial[64];
    int count = 0;
    for (ulong terms = 1; count != 1 || *at == '+' || *at == '-' || terms == 1; terms++) {
        fmpz_mpoly_q_init(partial + count, ring);
        term(partial + count++);
        int last = *at != '+' && *at != '-';
        for (ulong rest = terms; count > 1 && (last || rest % 2 == 0); rest /= 2, count--) {
            fmpz_mpoly_q_add(partial + count - 2, partial + count - 2, partial + count - 1, ring);
            fmpz_mpoly_q_clear(partial + count - 1, ring);
        }
    }
    fmpz_mpoly_q_swap(out, partial, ring);
    fmpz_mpoly_q_clear(partial, ring);
}
