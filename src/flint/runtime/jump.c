/* The way out of FLINT, GMP and MPFR. A long jump from an allocation function or from FLINT's error handler
 * to `engine_call` crosses only the frames of those libraries, which are C. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef _WIN64
/* Given a frame, the jump would unwind, and GMP's assembly has no tables for that. */
#undef setjmp
#define setjmp(base) _setjmp(base, NULL)
#endif

/* Functions of allocation.rs. Those that allocate give NULL to leave the call. */
struct engine_hooks {
    void *(*allocate)(size_t size);
    void *(*allocate_zeroed)(size_t count, size_t size);
    void *(*reallocate)(void *block, size_t size);
    void (*release)(void *block);
    bool (*note_release)(void *block);
    void (*note_error)(int kind);
    /* The base of this thread's running call, or NULL. */
    jmp_buf *(*base)(void);
};

void __flint_set_all_memory_functions(void *(*)(size_t), void *(*)(size_t, size_t), void *(*)(void *, size_t),
                                      void (*)(void *), void *(*)(size_t, size_t), void (*)(void *));
void flint_set_throw(void (*)(int, const char *, va_list));
void __gmp_get_memory_functions(void *(**)(size_t), void *(**)(void *, size_t, size_t), void (**)(void *, size_t));
void __gmp_set_memory_functions(void *(*)(size_t), void *(*)(void *, size_t, size_t), void (*)(void *, size_t));
void *__gmp_default_allocate(size_t);

static struct engine_hooks hooks;

/* Outside a call there is no way on, and the libraries' own handlers end the process too. */
static void leave(const char *reason) {
    jmp_buf *base = hooks.base();
    if (base) longjmp(*base, 1);
    fprintf(stderr, "FLINT or GMP cannot go on: %s\n", reason);
    abort();
}

static void *granted(void *block) {
    if (!block) leave("out of memory");
    return block;
}

static void *allocate(size_t size) { return granted(hooks.allocate(size)); }
static void *allocate_zeroed(size_t count, size_t size) { return granted(hooks.allocate_zeroed(count, size)); }
static void *reallocate(void *block, size_t size) { return granted(hooks.reallocate(block, size)); }

/* An aligned block is cut out of a plain one, so that a job frees all alike. The address of that stands before it. */
static void *allocate_aligned(size_t alignment, size_t size) {
    char *plain = allocate(sizeof(void *) + alignment + size);
    char *first = plain + sizeof(void *);
    void **aligned = (void **)(first + (alignment - (uintptr_t)first % alignment));
    aligned[-1] = plain;
    return aligned;
}

/* After a jump a cache may point to a block that it has freed, and before which nothing can be read any more. */
static void release_aligned(void *block) {
    if (hooks.note_release(block)) hooks.release(((void **)block)[-1]);
}

static void *gmp_reallocate(void *block, size_t old_size, size_t size) {
    (void)old_size;
    return reallocate(block, size);
}

static void gmp_release(void *block, size_t size) {
    (void)size;
    hooks.release(block);
}

static void on_error(int kind, const char *format, va_list arguments) {
    (void)arguments;
    hooks.note_error(kind);
    leave(format);
}

void engine_install(const struct engine_hooks *given) {
    void *(*gmp_allocate)(size_t);
    hooks = *given;
    __flint_set_all_memory_functions(allocate, allocate_zeroed, reallocate, hooks.release, allocate_aligned, release_aligned);
    flint_set_throw(on_error);
    /* A host that shares GMP may have given it functions whose blocks are not malloc's. */
    __gmp_get_memory_functions(&gmp_allocate, NULL, NULL);
    if (gmp_allocate == __gmp_default_allocate) __gmp_set_memory_functions(allocate, gmp_reallocate, gmp_release);
}

typedef uintptr_t word;

/* Calls a function of up to eight integers or pointers. The caller removes the arguments in each calling convention
 * that we run on, so those that it does not take do no harm. Gives 0 if the call was left by a jump. */
int engine_call(word (*function)(word, word, word, word, word, word, word, word), const word *a, word *result,
                jmp_buf **base) {
    jmp_buf here;
    *base = &here;
    if (setjmp(here)) {
        *base = NULL;
        return 0;
    }
    *result = function(a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7]);
    *base = NULL;
    return 1;
}
