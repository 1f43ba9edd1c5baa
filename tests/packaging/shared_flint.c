/* A host that shares FLINT, GMP and MPFR with the library finds their settings as it left them. */
#include "../c/check.h"
#include <gmp.h>
#include <mpfr.h>
#include <flint/flint.h>

typedef struct {
    void *(*gmp)(size_t);
    void *(*flint)(size_t);
} Allocators;

static Allocators allocators(void) {
    Allocators found;
    void *(*zeroed)(size_t, size_t), *(*resized)(void *, size_t), (*release)(void *);
    mp_get_memory_functions(&found.gmp, NULL, NULL);
    __flint_get_memory_functions(&found.flint, &zeroed, &resized, &release);
    return found;
}

int main(void) {
    Allocators before = allocators();
    mathilda_context *context = mathilda_context_new();
    mathilda_expr *result;
    CHECK(mpfr_set_emax(20) == 0);
    CHECK(reads(eval(context, "{Factor[x^2 - 4^40], Round[N[2^100, 40]/2^98]}"), MATHILDA_FORM_INPUT,
                "{(-1099511627776 + x) (1099511627776 + x), 4}"));
    OK(mathilda_context_set_timeout(context, 0.05));
    CHECK(mathilda_eval(context, "N[Pi, 10^7]", &result) == MATHILDA_TIMEOUT);
    mathilda_context_free(context);
    CHECK(allocators().gmp == before.gmp && allocators().flint == before.flint && mpfr_get_emax() == 20);
    return 0;
}
