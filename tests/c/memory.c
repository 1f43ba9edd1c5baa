/* Calls that pass the memory limit or are cancelled by the poll. Under valgrind, all that they held is seen to be freed. */
#include "check.h"
#include "system.h"
#include <pthread.h>
#include <time.h>

static void passes_the_limit(mathilda_context *context, const char *source) {
    mathilda_expr *result;
    CHECK(mathilda_eval(context, source, &result) == MATHILDA_LIMIT && strstr(mathilda_error_message(context), "memory limit"));
    CHECK(reads(eval(context, "Factor[kept^2 - 4^40]"), MATHILDA_FORM_INPUT, "(-1099511627776 + x) (1099511627776 + x)"));
}

typedef struct {
    mathilda_context *context;
    pthread_t thread;
    int calls_left;
} Poll;

static bool cancel_soon(void *data) {
    Poll *poll = data;
    mathilda_expr *result;
    CHECK(pthread_equal(poll->thread, pthread_self()));
    BAD(mathilda_eval(poll->context, "1", &result));
    return --poll->calls_left <= 0;
}

static void waits_for_threads(int count) {
    const struct timespec pause = {0, 10000000};
    for (int tries = 0; thread_count() > count; tries++) {
        CHECK(tries < 6000);
        nanosleep(&pause, NULL);
    }
}

int main(void) {
    const int threads_at_rest = thread_count();
    mathilda_context *context = mathilda_context_new();
    mathilda_expr *result;
    uint64_t bytes;
    CHECK(!mathilda_context_get_limit(context, MATHILDA_LIMIT_MEMORY, &bytes) && bytes == UINT64_C(2) << 30);
    OK(mathilda_context_set_limit(context, MATHILDA_LIMIT_SIZE, 40000000));
    CHECK(!mathilda_context_get_limit(context, MATHILDA_LIMIT_MEMORY, &bytes) && bytes == UINT64_C(4) << 30);
    BAD(mathilda_context_set_limit(context, MATHILDA_LIMIT_MEMORY, 0));
    OK(mathilda_context_set_limit(context, MATHILDA_LIMIT_MEMORY, 2000000));
    mathilda_expr_free(eval(context, "kept = x"));

    passes_the_limit(context, "Table[f[k, g[k]], {k, 20000}]");
    passes_the_limit(context, "Table[3^(20000 + k), {k, 600}]");
    passes_the_limit(context, "N[Zeta[25 + 11 10^8 I]]");
    passes_the_limit(context, "(2^4000000 + 1) (2^3999999 - 1)");
    /* What is freed again does not count. */
    CHECK(reads(eval(context, "Do[Table[f[k], {k, 1000}], {60}]"), MATHILDA_FORM_INPUT, "Null"));
    OK(mathilda_context_set_limit(context, MATHILDA_LIMIT_MEMORY, UINT64_C(1) << 30));

    /* None of these would end within the wait below. */
    const char *endless[] = {"Do[Do[1, {10^7}], {10^7}]", "N[Gamma[1/7], 100000]", "Factor[x^9000 + x + 3, Modulus -> 2^127 - 1]"};
    for (size_t at = 0; at < sizeof endless / sizeof *endless; at++) {
        Poll poll = {context, pthread_self(), 20};
        OK(mathilda_context_set_poll(context, cancel_soon, &poll, NULL));
        CHECK(mathilda_eval(context, endless[at], &result) == MATHILDA_CANCELLED && poll.calls_left <= 0);
        waits_for_threads(threads_at_rest);
    }

    Poll poll = {context, pthread_self(), 5};
    OK(mathilda_context_set_threads(context, 2));
    OK(mathilda_context_set_poll(context, cancel_soon, &poll, NULL));
    CHECK(mathilda_eval(context, "Factor[{x^9000 + x + 3, x^9000 + x + 5}, Modulus -> 2^127 - 1]", &result) == MATHILDA_CANCELLED);
    OK(mathilda_context_set_poll(context, NULL, NULL, NULL));
    CHECK(reads(eval(context, "Sum[k, {k, 3000}]"), MATHILDA_FORM_INPUT, "4501500"));
    mathilda_context_free(context);
    waits_for_threads(threads_at_rest);
    return 0;
}
