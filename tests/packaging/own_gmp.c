/* A host with a GMP of its own, whose allocator the library must not use. */
#include <gmp.h>
#include <mathilda.h>
#include <stdlib.h>

static long allocations;

static void *allocate(size_t size) {
    allocations++;
    return malloc(size);
}

int main(void) {
    mathilda_expr *result;
    mathilda_context *context = mathilda_context_new();
    mpz_t own;
    mp_set_memory_functions(allocate, NULL, NULL);
    if (mathilda_eval(context, "Factor[x^2 - 3^1000]", &result) != MATHILDA_OK || allocations) return 1;
    mpz_init_set_ui(own, 7);
    gmp_printf("%Zd %d\n", own, allocations > 0);
    return 0;
}
