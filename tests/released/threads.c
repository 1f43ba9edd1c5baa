/* Contexts on many threads share one expression and one compiled program; another thread cancels. */
#include "check.h"
#include <pthread.h>
#include <time.h>

static mathilda_expr *shared, *expected;
static mathilda_compiled *program;

static void *compute(void *unused) {
    mathilda_context *context = mathilda_context_new();
    mathilda_expr *result;
    bool equal;
    double point = 3, value;
    OK(mathilda_simplify(context, shared, NULL, &result));
    CHECK(!mathilda_expr_equal(result, expected, &equal) && equal);
    CHECK(!mathilda_compiled_evaluate(program, 1, &point, &value) && value == 10);
    mathilda_expr_free(result);
    mathilda_context_free(context);
    return unused;
}

static pthread_mutex_t running = PTHREAD_MUTEX_INITIALIZER;

static void *cancel_until_done(void *context) {
    const struct timespec pause = {0, 20000000};
    while (pthread_mutex_trylock(&running)) {
        nanosleep(&pause, NULL);
        OK(mathilda_context_cancel(context));
    }
    pthread_mutex_unlock(&running);
    return NULL;
}

int main(void) {
    mathilda_context *context = mathilda_context_new();
    mathilda_expr *x = eval(context, "x"), *square = eval(context, "kept = x^2 + 1"), *result;
    const mathilda_expr *variables[] = {x};
    pthread_t threads[8];
    shared = eval(context, "(x^2 - 3^100)/(x - 3^50) + Sqrt[7 + 4 Sqrt[3]] (Sin[x]^2 + Cos[x]^2)");
    OK(mathilda_simplify(context, shared, NULL, &expected));
    OK(mathilda_compile(context, square, variables, 1, &program));
    for (size_t at = 0; at < 8; at++) CHECK(!pthread_create(&threads[at], NULL, compute, NULL));
    for (size_t at = 0; at < 8; at++) CHECK(!pthread_join(threads[at], NULL));

    pthread_mutex_lock(&running);
    CHECK(!pthread_create(&threads[0], NULL, cancel_until_done, context));
    CHECK(mathilda_eval(context, "Do[Do[1, {10^7}], {10^7}]", &result) == MATHILDA_CANCELLED && !result);
    pthread_mutex_unlock(&running);
    CHECK(!pthread_join(threads[0], NULL));
    CHECK(reads(eval(context, "kept"), MATHILDA_FORM_INPUT, "1 + x^2"));

    mathilda_expr *owned[] = {x, square, shared, expected};
    for (size_t at = 0; at < 4; at++) mathilda_expr_free(owned[at]);
    mathilda_compiled_free(program);
    mathilda_context_free(context);
    return 0;
}
