/* What the C harnesses share. A failed check ends the program. */
#ifndef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 200809L
#endif
#include <mathilda.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                                    \
    do {                                                                    \
        if (!(condition)) {                                                 \
            fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition); \
            exit(1);                                                        \
        }                                                                   \
    } while (0)
#define OK(call) CHECK((call) == MATHILDA_OK)
#define BAD(call) CHECK((call) == MATHILDA_BAD_ARGUMENT)

static inline mathilda_expr *eval(mathilda_context *context, const char *source) {
    mathilda_expr *result;
    if (mathilda_eval(context, source, &result) != MATHILDA_OK) {
        fprintf(stderr, "%s: %s\n", source, mathilda_error_message(context));
        exit(1);
    }
    return result;
}

/* Whether the expression has this text. It frees the expression. */
static inline bool reads(mathilda_expr *expr, mathilda_form form, const char *expected) {
    char *text;
    OK(mathilda_to_string(expr, form, &text));
    bool same = strcmp(text, expected) == 0;
    if (!same) fprintf(stderr, "found %s, expected %s\n", text, expected);
    mathilda_string_free(text);
    mathilda_expr_free(expr);
    return same;
}

/* For a call that writes to a variable named `result`. */
#define GIVES(call, expected) CHECK((call) == MATHILDA_OK && reads(result, MATHILDA_FORM_INPUT, expected))
