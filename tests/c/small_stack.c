/* Deep expressions on a thread with a 256 KiB stack. */
#include "check.h"
#include <pthread.h>

/* Nests calls, in the arguments or in the head, until the depth limit refuses one. */
static mathilda_expr *deepest(mathilda_context *context, const char *head_name, const char *leaf, bool in_head) {
    mathilda_expr *head = eval(context, head_name), *expr = eval(context, leaf), *y = eval(context, "y"), *next;
    for (;;) {
        const mathilda_expr *arguments[] = {y, expr};
        mathilda_status status = mathilda_unevaluated_call(context, in_head ? expr : head, arguments, in_head ? 1 : 2, &next);
        if (status != MATHILDA_OK) {
            CHECK(status == MATHILDA_LIMIT && strstr(mathilda_error_message(context), "depth limit"));
            break;
        }
        mathilda_expr_free(expr);
        expr = next;
    }
    mathilda_expr_free(head);
    mathilda_expr_free(y);
    return expr;
}

static void exercise(mathilda_context *context, const char *head, bool in_head) {
    mathilda_expr *a = deepest(context, head, "a", in_head), *b = deepest(context, head, "b", in_head), *copy;
    char *text;
    bool equal;
    int32_t order;
    uint64_t hash;
    CHECK(!mathilda_expr_compare(a, b, &order) && order == -1 && !mathilda_expr_hash(a, &hash));
    for (mathilda_form form = MATHILDA_FORM_INPUT; form <= MATHILDA_FORM_C; form++) {
        mathilda_status status = mathilda_to_string(a, form, &text);
        CHECK(status == (form == MATHILDA_FORM_C && in_head ? MATHILDA_BAD_ARGUMENT : MATHILDA_OK));
        if (form == MATHILDA_FORM_FULL) {
            OK(mathilda_parse(context, text, &copy));
            CHECK(!mathilda_expr_equal(a, copy, &equal) && equal);
            mathilda_expr_free(copy);
        }
        mathilda_string_free(text);
    }
    OK(mathilda_evaluate(context, a, &copy));
    mathilda_expr_free(copy);
    mathilda_expr_free(a);
    mathilda_expr_free(b);
}

static void *work(void *unused) {
    const char *heads[] = {"f", "List", "Power", "Plus", "Times", "And"};
    mathilda_context *context = mathilda_context_new();
    for (size_t at = 0; at < 6; at++) exercise(context, heads[at], false);
    exercise(context, "f", true);
    OK(mathilda_context_set_limit(context, MATHILDA_LIMIT_DEPTH, 100000));
    mathilda_expr_free(deepest(context, "f", "a", false));

    CHECK(reads(eval(context, "g[0] = 0; g[n_] := 1 + g[n - 1]; g[4000]"), MATHILDA_FORM_INPUT, "4000"));
    CHECK(reads(eval(context, "Depth[Simplify[Nest[Sin, x + x, 2000] /. Sin -> Cos]]"), MATHILDA_FORM_INPUT, "2002"));
    CHECK(reads(eval(context, "Length[Factor[Expand[(x^40 + y + 1) (x - y^30 + 3^500)]]]"), MATHILDA_FORM_INPUT, "2"));
    mathilda_context_free(context);
    return unused;
}

int main(void) {
    pthread_attr_t attributes;
    pthread_t thread;
    CHECK(!pthread_attr_init(&attributes) && !pthread_attr_setstacksize(&attributes, 256 << 10));
    CHECK(!pthread_create(&thread, &attributes, work, NULL) && !pthread_join(thread, NULL));
    return pthread_attr_destroy(&attributes);
}
