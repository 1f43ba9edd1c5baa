/* Evaluates each argument, or a few formulas of its own. */
#include <mathilda.h>
#include <stdio.h>

static int show(mathilda_context *context, const char *source) {
    mathilda_expr *result = NULL;
    char *text = NULL;
    mathilda_status status = mathilda_eval(context, source, &result);
    if (status == MATHILDA_OK) status = mathilda_format(context, result, MATHILDA_FORM_INPUT, &text);
    if (status == MATHILDA_OK) {
        printf("%s = %s\n", source, text);
    } else {
        fprintf(stderr, "%s\n", mathilda_error_message(context));
    }
    mathilda_string_free(text);
    mathilda_expr_free(result);
    return status != MATHILDA_OK;
}

int main(int argc, char **argv) {
    mathilda_context *context = mathilda_context_new();
    int failed = 0;
    for (int at = 1; at < argc; at++) failed |= show(context, argv[at]);
    if (argc == 1) {
        failed |= show(context, "Together[a/b + c/d]");
        failed |= show(context, "Cancel[(x^2 - 1)/(x - 1)]");
        failed |= show(context, "Simplify[2 Tan[x]/(1 + Tan[x]^2)]");
    }
    mathilda_context_free(context);
    return failed;
}
