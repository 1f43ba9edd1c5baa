/* Python runs its signal handlers only between bytecodes, so a call in C needs one of its own. */
#include "native.h"
#include <signal.h>

unsigned long main_thread;
static mathilda_context *volatile watched;
static struct sigaction pythons;

static void on_interrupt(int number, siginfo_t *information, void *state) {
    mathilda_context_cancel(watched);
    if (pythons.sa_flags & SA_SIGINFO) pythons.sa_sigaction(number, information, state);
    else pythons.sa_handler(number);
}

static int is_ours(const struct sigaction *action) {
    return (action->sa_flags & SA_SIGINFO) && action->sa_sigaction == on_interrupt;
}

bool is_idle_main_thread(void) { return PyThread_get_thread_ident() == main_thread && !watched; }

mathilda_context *begin_watching(mathilda_context *context) {
    if (PyThread_get_thread_ident() != main_thread) return NULL;
    mathilda_context *outer = watched;
    watched = context;
    struct sigaction current, ours = {.sa_sigaction = on_interrupt, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    sigaction(SIGINT, NULL, &current);
    if (!is_ours(&current) && current.sa_handler != SIG_DFL && current.sa_handler != SIG_IGN) {
        pythons = current;
        sigaction(SIGINT, &ours, NULL);
    }
    return outer;
}

void end_watching(mathilda_context *outer) {
    if (PyThread_get_thread_ident() != main_thread) return;
    watched = outer;
    struct sigaction current;
    /* A function of the host may have set a handler meanwhile, which then stays. */
    if (!outer && !sigaction(SIGINT, NULL, &current) && is_ours(&current)) sigaction(SIGINT, &pythons, NULL);
}
