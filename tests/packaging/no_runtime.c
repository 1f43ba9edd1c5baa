/* A consumer for Microsoft's linker. It has no C runtime at all, and so can free nothing but through the library. */
#include <mathilda.h>

__declspec(dllimport) void ExitProcess(unsigned status);

void start(void) {
    mathilda_context *context = mathilda_context_new();
    mathilda_expr *result;
    char *text;
    if (mathilda_eval(context, "Cancel[(x^2 - x)/(x - 1)]", &result) || mathilda_to_string(result, MATHILDA_FORM_INPUT, &text))
        ExitProcess(2);
    bool is_right = text[0] == 'x' && !text[1];
    mathilda_string_free(text);
    mathilda_expr_free(result);
    mathilda_context_free(context);
    ExitProcess(is_right ? 0 : 1);
}
