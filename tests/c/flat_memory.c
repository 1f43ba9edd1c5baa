/* The heap does not grow with evaluations, with distinct symbols, or with threads that come and go. */
#include "check.h"
#include "system.h"
#include <pthread.h>

static mathilda_context *lasting;

static void evaluation(long round) {
    char source[80];
    sprintf(source, round % 16 ? "v = %ld x + x" : "Cancel[(x^2 - %ld^8)/(x - 1)]", round);
    mathilda_expr_free(eval(lasting, source));
}

static void new_symbol(long round) {
    char source[80];
    mathilda_context *context = mathilda_context_new();
    sprintf(source, "name%ld = 1", round);
    mathilda_expr_free(eval(context, source));
    mathilda_context_free(context);
}

static void *fill_caches(void *unused) {
    mathilda_expr_free(eval(lasting, "{N[Gamma[1/3] + Log[Pi], 200], Factor[x^4 - 2^400], N[Sin[1], 2000]}"));
    return unused;
}

static void new_thread(long round) {
    pthread_t thread;
    (void)round;
    CHECK(!pthread_create(&thread, NULL, fill_caches, NULL) && !pthread_join(thread, NULL));
}

/* A leak of one block a round would pass the slack many times over. */
static void stays_flat(void (*step)(long), long rounds) {
    size_t warm = 0;
    for (long round = 0; round < rounds; round++) {
        if (round == rounds / 10) warm = allocated_bytes();
        step(round);
    }
    CHECK(allocated_bytes() < warm + (1 << 20));
}

int main(void) {
    lasting = mathilda_context_new();
    stays_flat(evaluation, 1000000);
    stays_flat(new_symbol, 1000000);
    stays_flat(new_thread, 1000);
    mathilda_context_free(lasting);
    return 0;
}
