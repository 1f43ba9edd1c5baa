/* Hosts with large frames, fibers, floating-point modes of their own, and forks. */
#define _GNU_SOURCE
#include "check.h"
#include <fenv.h>
#include <pthread.h>
#ifdef _WIN32
#include <windows.h>
#else
#include <sys/mman.h>
#include <sys/wait.h>
#include <ucontext.h>
#include <unistd.h>
#endif

static const char deep_sum[] = "f[0] = 0; f[n_] := 1 + f[n - 1]; f[4000]";

static bool gives(mathilda_context *context, const char *source, const char *expected) {
    return reads(eval(context, source), MATHILDA_FORM_INPUT, expected);
}

static mathilda_status with_large_frame(mathilda_context *context, const mathilda_expr *const *arguments, size_t count,
                                        void *data, mathilda_expr **result) {
    volatile char frame[4000 << 10];
    (void)arguments, (void)count, (void)data;
    for (size_t at = sizeof frame; at > 0; at -= 1024) frame[at - 1] = 1;
    return mathilda_integer(context, frame[1023], result);
}

static void a_function_has_its_stack_at_any_depth(void) {
    mathilda_context *context = mathilda_context_new();
    OK(mathilda_register_function(context, "host", with_large_frame, NULL, NULL));
    CHECK(gives(context, "f[0] = 0; f[n_] := If[Mod[n, 50] == 0, host[], 0] + Identity[f[n - 1]]; f[4000]", "80"));
    mathilda_context_free(context);
}

static void recurse_deeply(void) {
    mathilda_context *context = mathilda_context_new();
    CHECK(gives(context, deep_sum, "4000"));
    mathilda_expr_free(eval(context, "Nest[g, x, 9000]"));
    mathilda_context_free(context);
}

enum { FIBER_SIZE = 256 << 10, GUARD_SIZE = 64 << 10 };

#ifdef _WIN32
static void WINAPI recurse_and_return(void *caller) {
    recurse_deeply();
    SwitchToFiber(caller);
}

static void *run_fiber(void *unused) {
    void *fiber = CreateFiberEx(0, FIBER_SIZE, 0, recurse_and_return, ConvertThreadToFiber(NULL));
    CHECK(fiber);
    SwitchToFiber(fiber);
    DeleteFiber(fiber);
    CHECK(ConvertFiberToThread());
    recurse_deeply();
    return unused;
}

static void a_call_works_on_a_fiber(void) {
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, run_fiber, NULL) == 0 && pthread_join(thread, NULL) == 0);
    run_fiber(NULL);
}

/* MinGW lacks these two. The SSE unit traps an exception whose mask is clear. */
static void feenableexcept(int flags) { __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() & ~((unsigned)flags << 7)); }
static int fegetexcept(void) { return ~__builtin_ia32_stmxcsr() >> 7 & FE_ALL_EXCEPT; }
#else
static void *run_fiber(void *stack) {
    ucontext_t fiber, caller;
    CHECK(getcontext(&fiber) == 0);
    fiber.uc_stack.ss_sp = stack;
    fiber.uc_stack.ss_size = FIBER_SIZE;
    fiber.uc_link = &caller;
    makecontext(&fiber, recurse_deeply, 0);
    CHECK(swapcontext(&caller, &fiber) == 0);
    return NULL;
}

static void a_call_works_on_a_fiber(void) {
    char *block = mmap(NULL, GUARD_SIZE + FIBER_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    pthread_t thread;
    CHECK(block != MAP_FAILED && mprotect(block, GUARD_SIZE, PROT_NONE) == 0);
    CHECK(pthread_create(&thread, NULL, run_fiber, block + GUARD_SIZE) == 0 && pthread_join(thread, NULL) == 0);
    run_fiber(block + GUARD_SIZE);
}
#endif

static void *factor_many_variables(void *unused) {
    mathilda_context *context = mathilda_context_new();
    CHECK(gives(context, "p = Product[f[k]^127, {k, 300}]; Length[Factor[p a + p b]]", "301"));
    mathilda_context_free(context);
    return unused;
}

static void flint_has_its_stack_on_a_small_thread(void) {
    pthread_attr_t attributes;
    pthread_t thread;
    CHECK(pthread_attr_init(&attributes) == 0 && pthread_attr_setstacksize(&attributes, 256 << 10) == 0);
    CHECK(pthread_create(&thread, &attributes, factor_many_variables, NULL) == 0 && pthread_join(thread, NULL) == 0);
}

static mathilda_status rounding_mode(mathilda_context *context, const mathilda_expr *const *arguments, size_t count,
                                     void *data, mathilda_expr **result) {
    (void)arguments, (void)count, (void)data;
    return mathilda_integer(context, fegetround() == FE_UPWARD, result);
}

static void the_floating_point_environment_is_the_hosts_own(void) {
    mathilda_context *context = mathilda_context_new();
    fenv_t usual;
    OK(mathilda_register_function(context, "roundsUp", rounding_mode, NULL, NULL));
    CHECK(fegetenv(&usual) == 0 && fesetround(FE_UPWARD) == 0 && feclearexcept(FE_ALL_EXCEPT) == 0);
    /* Not every processor can trap. */
    feenableexcept(FE_DIVBYZERO | FE_INVALID | FE_OVERFLOW);
    int traps = fegetexcept();
#ifdef __SSE2__
    const unsigned flush_to_zero = 0x8040;
    __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | flush_to_zero);
#endif
    CHECK(gives(context, "Simplify[Log[6] - Log[2]]", "Log[3]"));
    CHECK(gives(context, "{1.*^-310 == 0, roundsUp[], 1. + 1.*^-20}", "{False, 1, 1.}"));
    CHECK(fegetround() == FE_UPWARD && fegetexcept() == traps && fetestexcept(FE_ALL_EXCEPT) == 0);
#ifdef __SSE2__
    CHECK((__builtin_ia32_stmxcsr() & flush_to_zero) == flush_to_zero);
#endif
    CHECK(fesetenv(&usual) == 0);
    mathilda_context_free(context);
}

static void the_hosts_exception_flags_are_kept(void) {
    mathilda_context *context = mathilda_context_new();
    const int raised[] = {0, FE_DIVBYZERO, FE_OVERFLOW | FE_INEXACT};
    for (size_t at = 0; at < sizeof raised / sizeof *raised; at++) {
        CHECK(feclearexcept(FE_ALL_EXCEPT) == 0 && feraiseexcept(raised[at]) == 0);
        CHECK(gives(context, "{1./3 > 0, 1.*^-300 1.*^-20 > 0, Gamma[2.5] > 1}", "{True, True, True}"));
        CHECK(fetestexcept(FE_ALL_EXCEPT) == raised[at]);
    }
    mathilda_context_free(context);
}

static void an_output_may_be_an_input(void) {
    mathilda_context *context = mathilda_context_new();
    mathilda_expr *head = eval(context, "f"), *value = eval(context, "x"), *old = value;
    OK(mathilda_call(context, head, (const mathilda_expr *const *)&value, 1, &value));
    CHECK(reads(value, MATHILDA_FORM_INPUT, "f[x]"));
    mathilda_expr_free(old);
    mathilda_expr_free(head);
    mathilda_context_free(context);
}

static void text_without_a_context_has_a_limit(void) {
    mathilda_context *context = mathilda_context_new();
    mathilda_expr *nested = eval(context, "Nest[Sign[# + y] &, x, 40]");
    char *text;
    CHECK(mathilda_to_string(nested, MATHILDA_FORM_C, &text) == MATHILDA_LIMIT && !text);
    mathilda_expr_free(nested);
    mathilda_context_free(context);
}

/* A test for a prime allocates nothing, so these workers stay behind and use the processors. This comes last. */
static void a_child_has_no_workers_counted_against_it(void) {
    mathilda_context *context = mathilda_context_new();
    mathilda_expr *result;
    OK(mathilda_context_set_timeout(context, 0.02));
    for (int round = 0; round < 100 && !strstr(mathilda_error_message(context), "worker limit"); round++)
        CHECK(mathilda_eval(context, "Factor[x^2 + 1, Modulus -> 2^44497 - 1]", &result) != MATHILDA_OK);
    CHECK(strstr(mathilda_error_message(context), "worker limit"));
#ifndef _WIN32
    int status;
    if (fork() == 0) {
        OK(mathilda_context_set_timeout(context, 100));
        _exit(gives(context, "N[Pi, 10^5] > 3", "True") ? 0 : 1);
    }
    CHECK(wait(&status) > 0 && status == 0);
#endif
    mathilda_context_free(context);
}

int main(void) {
    a_function_has_its_stack_at_any_depth();
    a_call_works_on_a_fiber();
    flint_has_its_stack_on_a_small_thread();
    the_floating_point_environment_is_the_hosts_own();
    the_hosts_exception_flags_are_kept();
    an_output_may_be_an_input();
    text_without_a_context_has_a_limit();
    a_child_has_no_workers_counted_against_it();
    return 0;
}
