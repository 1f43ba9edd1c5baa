/* Each function of the header, used as intended. */
#include "check.h"
#include <math.h>

static mathilda_context *context;
static mathilda_expr *result, *x, *three;

static void text_and_messages(void) {
    CHECK(strlen(mathilda_version()) >= 5);
    GIVES(mathilda_eval_n(context, "1 + 23456", 5, &result), "3");
    GIVES(mathilda_parse(context, "1 + 2", &result), "1 + 2");
    GIVES(mathilda_parse_n(context, "a a b", 3, &result), "a a");
    GIVES(mathilda_eval(context, "1 (* caf\xe9 *)", &result), "1");
    CHECK(reads(eval(context, "x/2"), MATHILDA_FORM_FULL, "Times[Rational[1, 2], x]"));
    CHECK(reads(eval(context, "Sqrt[x]/2"), MATHILDA_FORM_TEX, "\\frac{\\sqrt{x}}{2}"));
    CHECK(reads(eval(context, "Sqrt[x]/2"), MATHILDA_FORM_C, "sqrt(x)/2.0"));

    GIVES(mathilda_eval(context, "kept = 5; 1/0", &result), "ComplexInfinity");
    CHECK(mathilda_warning_count(context) == 1 && strstr(mathilda_warning(context, 0), "division by zero"));
    CHECK(mathilda_eval(context, "kept = 6\nf[1 +]", &result) == MATHILDA_SYNTAX && !result);
    CHECK(strstr(mathilda_error_message(context), "line 2, column 6: expected an expression"));
    GIVES(mathilda_eval(context, "kept", &result), "5");
    CHECK(!*mathilda_error_message(context) && mathilda_warning_count(context) == 0);
}

static void building(void) {
    GIVES(mathilda_integer(context, INT64_MIN, &result), "-9223372036854775808");
    GIVES(mathilda_integer_from_text(context, "-123456789012345678901234567890", &result), "-123456789012345678901234567890");
    GIVES(mathilda_rational(context, 6, -4, &result), "-3/2");
    GIVES(mathilda_rational(context, INT64_MIN, -1, &result), "9223372036854775808");
    GIVES(mathilda_real(context, 0.1, &result), "0.1");
    GIVES(mathilda_real(context, -INFINITY, &result), "-Infinity");
    GIVES(mathilda_real(context, NAN, &result), "Indeterminate");
    GIVES(mathilda_string(context, "a\"\0]", 4, &result), "\"a\\\"\\:0000]\"");

    mathilda_expr *plus = eval(context, "Plus"), *held;
    const mathilda_expr *arguments[] = {x, three, x};
    GIVES(mathilda_call(context, plus, arguments, 3, &result), "3 + 2 x");
    GIVES(mathilda_call(context, plus, NULL, 0, &result), "0");
    OK(mathilda_unevaluated_call(context, plus, arguments, 3, &held));
    GIVES(mathilda_evaluate(context, held, &result), "3 + 2 x");
    CHECK(reads(held, MATHILDA_FORM_INPUT, "x + 3 + x"));
    mathilda_expr_free(plus);

    GIVES(mathilda_add(context, x, three, &result), "3 + x");
    GIVES(mathilda_subtract(context, x, three, &result), "-3 + x");
    GIVES(mathilda_multiply(context, x, three, &result), "3 x");
    GIVES(mathilda_divide(context, x, three, &result), "x/3");
    GIVES(mathilda_power(context, x, three, &result), "x^3");
}

static void inspection(void) {
    mathilda_expr *list = eval(context, "{7, -1/4, 2.5, 1 + 2 I, x, \"a\\:0000b\", f[x]}"), *items[7];
    size_t count;
    OK(mathilda_expr_argument_count(list, &count));
    CHECK(count == 7);
    for (size_t at = 0; at < count; at++) {
        mathilda_kind kind;
        OK(mathilda_expr_argument(list, at, &items[at]));
        OK(mathilda_expr_kind(items[at], &kind));
        CHECK(kind == (mathilda_kind)at);
    }
    GIVES(mathilda_expr_head(list, &result), "List");
    GIVES(mathilda_expr_clone(items[6], &result), "f[x]");
    GIVES(mathilda_expr_number_part(items[1], 1, &result), "4");
    mathilda_expr_free(list);

    int64_t integer;
    int32_t order;
    uint64_t first, second;
    double re, im;
    bool equal;
    char *text;
    CHECK(!mathilda_expr_to_int64(items[0], &integer) && integer == 7);
    CHECK(!mathilda_expr_to_double(items[1], &re) && re == -0.25);
    CHECK(!mathilda_expr_to_complex(items[3], &re, &im) && re == 1 && im == 2);
    CHECK(!mathilda_expr_text(items[5], &text, &count) && count == 3 && !memcmp(text, "a\0b", 4));
    mathilda_string_free(text);
    CHECK(!mathilda_expr_equal(items[4], x, &equal) && equal);
    CHECK(!mathilda_expr_equal(items[6], x, &equal) && !equal);
    CHECK(!mathilda_expr_compare(items[0], x, &order) && order == -1);
    CHECK(!mathilda_expr_hash(items[4], &first) && !mathilda_expr_hash(x, &second) && first == second);
    CHECK(!mathilda_expr_sizes(x, &first, &second) && first == 1 && second == 1);
    for (size_t at = 0; at < 7; at++) mathilda_expr_free(items[at]);
}

static void operations(void) {
    mathilda_expr *quotient = eval(context, "(x^2 - 1)/(x - 1)"), *root = eval(context, "Sqrt[x^2]");
    mathilda_expr *positive = eval(context, "x > 0"), *half = eval(context, "1/2");
    const mathilda_expr *patterns[] = {x}, *values[] = {three};
    mathilda_verdict verdict;
    GIVES(mathilda_together(context, quotient, &result), "1 + x");
    GIVES(mathilda_cancel(context, quotient, &result), "1 + x");
    GIVES(mathilda_factor(context, quotient, &result), "1 + x");
    GIVES(mathilda_expand(context, quotient, &result), "-1/(-1 + x) + x^2/(-1 + x)");
    GIVES(mathilda_approximate(context, half, &result), "0.5");
    GIVES(mathilda_simplify(context, root, NULL, &result), "Sqrt[x^2]");
    GIVES(mathilda_simplify(context, root, positive, &result), "x");
    GIVES(mathilda_substitute(context, quotient, patterns, values, 1, &result), "4");
    GIVES(mathilda_differentiate(context, root, x, &result), "x/Sqrt[x^2]");
    GIVES(mathilda_check_equal(context, root, x, NULL, &verdict, &result), "{x -> -2}");
    CHECK(verdict == MATHILDA_VERDICT_REFUTED);
    OK(mathilda_check_equal(context, root, x, positive, &verdict, &result));
    CHECK(verdict == MATHILDA_VERDICT_PROVEN && !result);
    mathilda_expr *owned[] = {quotient, root, positive, half};
    for (size_t at = 0; at < 4; at++) mathilda_expr_free(owned[at]);
}

/* Doubles an integer, leaves a symbol alone, objects to a string, and fails on anything else. */
static mathilda_status twice(mathilda_context *own, const mathilda_expr *const *arguments, size_t count, void *data, mathilda_expr **value) {
    mathilda_kind kind;
    CHECK(count == 1 && *(int *)data == 0 && !mathilda_expr_kind(arguments[0], &kind));
    if (kind == MATHILDA_KIND_INTEGER) return mathilda_add(own, arguments[0], arguments[0], value);
    if (kind == MATHILDA_KIND_SYMBOL) return MATHILDA_OK;
    if (kind == MATHILDA_KIND_REAL) return mathilda_eval(own, "twice[1.5]", value);
    OK(mathilda_set_error_message(own, "not a number"));
    return kind == MATHILDA_KIND_STRING ? MATHILDA_BAD_ARGUMENT : MATHILDA_INTERNAL;
}

static void count_release(void *data) { ++*(int *)data; }

static void callbacks(void) {
    int released = 0;
    OK(mathilda_register_function(context, "twice", twice, &released, count_release));
    GIVES(mathilda_eval(context, "twice[twice[1 + 2]] + twice[x]", &result), "12 + twice[x]");
    GIVES(mathilda_eval(context, "twice[\"a\"]", &result), "twice[\"a\"]");
    CHECK(!strcmp(mathilda_warning(context, 0), "twice: not a number"));
    CHECK(mathilda_eval(context, "twice[{}]", &result) == MATHILDA_INTERNAL);
    CHECK(!strcmp(mathilda_error_message(context), "not a number"));
    CHECK(mathilda_eval(context, "twice[1.5]", &result) == MATHILDA_LIMIT);
    GIVES(mathilda_eval(context, "Clear[twice]; twice[1]", &result), "twice[1]");
    CHECK(released == 1);
    BAD(mathilda_register_function(context, "Sin", twice, &released, count_release));
    CHECK(released == 2);
}

static void limits(void) {
    uint64_t bits;
    OK(mathilda_context_set_limit(context, MATHILDA_LIMIT_INTEGER_BITS, 100));
    CHECK(!mathilda_context_get_limit(context, MATHILDA_LIMIT_INTEGER_BITS, &bits) && bits == 100);
    CHECK(mathilda_eval(context, "3^100", &result) == MATHILDA_LIMIT && !result);
    CHECK(strstr(mathilda_error_message(context), "integer size limit"));
    OK(mathilda_context_set_timeout(context, 0.05));
    CHECK(mathilda_eval(context, "Do[Do[1, {10^7}], {10^7}]", &result) == MATHILDA_TIMEOUT);
    OK(mathilda_context_set_timeout(context, INFINITY));
    OK(mathilda_context_cancel(context));
    GIVES(mathilda_eval(context, "Do[1, {1000}]; kept", &result), "5");
}

static void compiled(void) {
    mathilda_expr *formulas = eval(context, "{x^2 + 1, Sqrt[x]}");
    const mathilda_expr *variables[] = {x};
    mathilda_compiled *program;
    size_t inputs, outputs;
    double points[] = {4, -1}, values[4];
    OK(mathilda_compile(context, formulas, variables, 1, &program));
    CHECK(!mathilda_compiled_shape(program, &inputs, &outputs) && inputs == 1 && outputs == 2);
    OK(mathilda_compiled_evaluate(program, 2, points, values));
    CHECK(values[0] == 17 && values[1] == 2 && values[2] == 2 && isnan(values[3]));
    mathilda_compiled_free(program);
    mathilda_expr_free(formulas);
}

int main(void) {
    context = mathilda_context_new();
    OK(mathilda_symbol(context, "x", &x));
    OK(mathilda_integer(context, 3, &three));
    text_and_messages();
    building();
    inspection();
    operations();
    callbacks();
    compiled();
    limits();
    mathilda_context_free(context);
    CHECK(reads(x, MATHILDA_FORM_INPUT, "x") && reads(three, MATHILDA_FORM_INPUT, "3"));
    return 0;
}
