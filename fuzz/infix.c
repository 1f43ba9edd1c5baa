#include "fuzz.h"

int LLVMFuzzerTestOneInput(const char *data, size_t size) {
    mathilda_context *context = small_context();
    mathilda_expr *expr;
    if (succeeded(context, mathilda_parse_infix(context, data, size, NULL, 0, &expr))) check_forms(context, expr);
    mathilda_expr_free(expr);
    mathilda_context_free(context);
    return 0;
}
