/* Loads and unloads the library, also under a thread that has used it and under a worker that was left behind. */
#include "check.h"
#include "system.h"
#include <pthread.h>
#include <time.h>

#define LOADED(function) ((__typeof__(&function))find_function(library, #function))

static const char *path;

static void use(const char *source, double seconds, mathilda_status expected) {
    void *library = open_library(path);
    CHECK(library);
    mathilda_context *context = LOADED(mathilda_context_new)();
    mathilda_expr *result;
    OK(LOADED(mathilda_context_set_timeout)(context, seconds));
    OK(LOADED(mathilda_context_set_threads)(context, 2));
    CHECK(LOADED(mathilda_eval)(context, source, &result) == expected);
    LOADED(mathilda_expr_free)(result);
    LOADED(mathilda_context_free)(context);
    CHECK(close_library(library));
}

static void *use_and_end(void *unused) {
    use("Factor[{x^4 - 2^400, x^2 - 1}]", 300, MATHILDA_OK);
    return unused;
}

int main(int argc, char **argv) {
    const struct timespec pause = {0, 200000000};
    CHECK(argc == 2);
    path = argv[1];
    for (int round = 0; round < 20; round++) {
        pthread_t thread;
        CHECK(!pthread_create(&thread, NULL, use_and_end, NULL) && !pthread_join(thread, NULL));
    }
    use("N[Pi, 10^7]", 0.05, MATHILDA_TIMEOUT);
    return nanosleep(&pause, NULL);
}
