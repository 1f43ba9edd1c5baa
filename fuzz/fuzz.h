/* What the fuzz targets share. A finding aborts. */
#include <mathilda.h>
#include <stdio.h>
#include <stdlib.h>

static void finding(const char *what, const char *detail) {
    fprintf(stderr, "finding: %s: %s\n", what, detail);
    abort();
}

static bool succeeded(mathilda_context *context, mathilda_status status) {
    if (status == MATHILDA_INTERNAL) finding("an internal fault", mathilda_error_message(context));
    if (status != MATHILDA_OK && !*mathilda_error_message(context)) finding("a failure", "no message");
    return status == MATHILDA_OK;
}

static mathilda_context *small_context(void) {
    mathilda_context *context = mathilda_context_new();
    mathilda_context_set_timeout(context, 0.02);
    mathilda_context_set_limit(context, MATHILDA_LIMIT_DEPTH, 200);
    mathilda_context_set_limit(context, MATHILDA_LIMIT_RECURSION, 50);
    mathilda_context_set_limit(context, MATHILDA_LIMIT_ITERATIONS, 200);
    mathilda_context_set_limit(context, MATHILDA_LIMIT_INTEGER_BITS, 4096);
    mathilda_context_set_limit(context, MATHILDA_LIMIT_SIZE, 20000);
    return context;
}

/* Every form can be written. The full form reads back as the same expression. */
static void check_forms(mathilda_context *context, const mathilda_expr *expr) {
    for (mathilda_form form = MATHILDA_FORM_INPUT; form <= MATHILDA_FORM_C; form++) {
        char *text;
        mathilda_expr *copy = NULL;
        bool equal;
        if (succeeded(context, mathilda_format(context, expr, form, &text)) && form == MATHILDA_FORM_FULL) {
            mathilda_status status = mathilda_parse(context, text, &copy);
            if (status == MATHILDA_SYNTAX) finding("the full form is not valid input", text);
            if (succeeded(context, status) && !mathilda_expr_equal(expr, copy, &equal) && !equal) finding("the full form reads back changed", text);
        }
        mathilda_expr_free(copy);
        mathilda_string_free(text);
    }
}
