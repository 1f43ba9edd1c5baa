/* Each function of the header, given NULL, a bad index, a bad enumeration value or invalid UTF-8. */
#include "check.h"
#include <math.h>

static mathilda_context *c;
static mathilda_expr *e, *out;

/* The call fails, and clears an output that held something. */
#define CLEARS(call) do { out = e; BAD(call); CHECK(!out); } while (0)
/* For a function of a context, other arguments that are valid, and an output. */
#define NEEDS_ENDS(function, ...) do { CLEARS(function(NULL, __VA_ARGS__, &out)); BAD(function(c, __VA_ARGS__, NULL)); } while (0)

static mathilda_status echo(mathilda_context *context, const mathilda_expr *const *arguments, size_t count, void *data, mathilda_expr **result) {
    (void)context, (void)data;
    *result = (mathilda_expr *)arguments[0];
    return count == 1 ? MATHILDA_OK : -77;
}

static void contexts(void) {
    uint64_t value;
    mathilda_context_free(NULL);
    mathilda_expr_free(NULL);
    mathilda_string_free(NULL);
    mathilda_compiled_free(NULL);
    CHECK(*mathilda_error_message(NULL) && mathilda_warning_count(NULL) == 0);
    CHECK(!mathilda_warning(NULL, 0) && !mathilda_warning(c, SIZE_MAX));
    BAD(mathilda_context_cancel(NULL));
    BAD(mathilda_context_set_timeout(NULL, 1));
    BAD(mathilda_context_set_timeout(c, NAN));
    BAD(mathilda_context_set_timeout(c, -1));
    BAD(mathilda_context_set_limit(NULL, MATHILDA_LIMIT_SIZE, 1));
    BAD(mathilda_context_set_limit(c, -1, 1));
    BAD(mathilda_context_set_limit(c, MATHILDA_LIMIT_DEPTH, 0));
    BAD(mathilda_context_set_limit(c, MATHILDA_LIMIT_DEPTH, UINT64_MAX));
    BAD(mathilda_context_get_limit(c, 99, &value));
    BAD(mathilda_context_get_limit(c, MATHILDA_LIMIT_SIZE, NULL));
    BAD(mathilda_context_set_threads(NULL, 1));
    BAD(mathilda_context_set_threads(c, 0));
    BAD(mathilda_context_set_threads(c, SIZE_MAX));
    BAD(mathilda_register_function(NULL, "f", echo, NULL, NULL));
    BAD(mathilda_register_function(c, NULL, echo, NULL, NULL));
    BAD(mathilda_register_function(c, "\xff", echo, NULL, NULL));
    BAD(mathilda_register_function(c, "f", NULL, NULL, NULL));
    BAD(mathilda_context_set_printer(NULL, NULL, NULL, NULL));
    BAD(mathilda_context_set_printer(c, NULL, NULL, NULL));
    BAD(mathilda_context_set_poll(NULL, NULL, NULL, NULL));
    BAD(mathilda_set_error_message(NULL, "text"));
    BAD(mathilda_set_error_message(c, NULL));
    OK(mathilda_register_function(c, "echo", echo, NULL, NULL));
    CHECK(reads(eval(c, "echo[a + b]"), MATHILDA_FORM_INPUT, "a + b"));
    CHECK(mathilda_eval(c, "echo[1, 2]", &out) == MATHILDA_INTERNAL && strstr(mathilda_error_message(c), "-77"));
}

static void texts(void) {
    mathilda_status (*const readers[])(mathilda_context *, const char *, mathilda_expr **) = {
        mathilda_eval, mathilda_parse, mathilda_symbol, mathilda_integer_from_text};
    for (size_t at = 0; at < 4; at++) {
        NEEDS_ENDS(readers[at], "1");
        CLEARS(readers[at](c, NULL, &out));
        CHECK(readers[at](c, "a\xff", &out) == (at < 2 ? MATHILDA_SYNTAX : MATHILDA_BAD_ARGUMENT) && !out);
        CHECK(strstr(mathilda_error_message(c), "UTF-8"));
    }
    mathilda_status (*const counted[])(mathilda_context *, const char *, size_t, mathilda_expr **) = {
        mathilda_eval_n, mathilda_parse_n, mathilda_string};
    for (size_t at = 0; at < 3; at++) {
        NEEDS_ENDS(counted[at], "1", 1);
        CLEARS(counted[at](c, NULL, 1, &out));
        CLEARS(counted[at](c, "1", SIZE_MAX, &out));
        CHECK(counted[at](c, "\xc3", 1, &out) != MATHILDA_OK && !out);
    }
    NEEDS_ENDS(mathilda_variable, "k_on");
    CLEARS(mathilda_variable(c, NULL, &out));
    NEEDS_ENDS(mathilda_parse_infix, "1", 1, NULL, 0);
    CLEARS(mathilda_parse_infix(c, NULL, 1, NULL, 0, &out));
    CLEARS(mathilda_parse_infix(c, "1", 1, NULL, 1, &out));
    CLEARS(mathilda_expr_free_symbols(NULL, &out));
    CHECK(mathilda_describe_function(c, NULL, NULL, 0, NULL, NULL, NULL, NULL, NULL) == MATHILDA_BAD_ARGUMENT);
    CHECK(mathilda_describe_function(c, "f", NULL, 1, NULL, NULL, NULL, NULL, NULL) == MATHILDA_BAD_ARGUMENT);
    CHECK(mathilda_describe_function(c, "f", NULL, 0, "f(); g", NULL, NULL, NULL, NULL) == MATHILDA_BAD_ARGUMENT);
    CLEARS(mathilda_symbol(c, "x + 1", &out));
    CLEARS(mathilda_symbol(c, "", &out));
    CLEARS(mathilda_integer_from_text(c, "12x", &out));

    char *text = (char *)"kept";
    CHECK(mathilda_to_string(e, 99, &text) == MATHILDA_BAD_ARGUMENT && !text);
    BAD(mathilda_to_string(NULL, MATHILDA_FORM_INPUT, &text));
    BAD(mathilda_to_string(e, MATHILDA_FORM_INPUT, NULL));
    BAD(mathilda_format(NULL, e, MATHILDA_FORM_INPUT, &text));
    BAD(mathilda_format(c, NULL, MATHILDA_FORM_INPUT, &text));
    BAD(mathilda_format(c, e, -1, &text));
    BAD(mathilda_format(c, e, MATHILDA_FORM_INPUT, NULL));
    BAD(mathilda_expr_text(NULL, &text, NULL));
    BAD(mathilda_expr_text(e, &text, NULL));
    BAD(mathilda_expr_text(e, NULL, NULL));
}

static void operations(void) {
    const mathilda_expr *valid[] = {e}, *holed[] = {NULL};
    mathilda_verdict verdict;
    NEEDS_ENDS(mathilda_integer, 1);
    NEEDS_ENDS(mathilda_real, 1);
    NEEDS_ENDS(mathilda_rational, 1, 2);
    CLEARS(mathilda_rational(c, 1, 0, &out));
    mathilda_status (*const unary[])(mathilda_context *, const mathilda_expr *, mathilda_expr **) = {
        mathilda_evaluate, mathilda_together, mathilda_cancel, mathilda_expand, mathilda_factor, mathilda_approximate};
    for (size_t at = 0; at < 6; at++) {
        NEEDS_ENDS(unary[at], e);
        CLEARS(unary[at](c, NULL, &out));
    }
    mathilda_status (*const binary[])(mathilda_context *, const mathilda_expr *, const mathilda_expr *, mathilda_expr **) = {
        mathilda_add, mathilda_subtract, mathilda_multiply, mathilda_divide, mathilda_power, mathilda_differentiate, mathilda_simplify};
    for (size_t at = 0; at < 7; at++) {
        NEEDS_ENDS(binary[at], e, e);
        CLEARS(binary[at](c, NULL, e, &out));
        if (binary[at] != mathilda_simplify) CLEARS(binary[at](c, e, NULL, &out));
    }
    for (int evaluates = 0; evaluates < 2; evaluates++) {
        mathilda_status (*call)(mathilda_context *, const mathilda_expr *, const mathilda_expr *const *, size_t, mathilda_expr **) =
            evaluates ? mathilda_call : mathilda_unevaluated_call;
        NEEDS_ENDS(call, e, valid, 1);
        CLEARS(call(c, NULL, valid, 1, &out));
        CLEARS(call(c, e, NULL, 1, &out));
        CLEARS(call(c, e, holed, 1, &out));
    }
    NEEDS_ENDS(mathilda_substitute, e, valid, valid, 1);
    CLEARS(mathilda_substitute(c, NULL, valid, valid, 1, &out));
    CLEARS(mathilda_substitute(c, e, NULL, valid, 1, &out));
    CLEARS(mathilda_substitute(c, e, valid, holed, 1, &out));
    CLEARS(mathilda_check_equal(NULL, e, e, NULL, &verdict, &out));
    CLEARS(mathilda_check_equal(c, NULL, e, NULL, &verdict, &out));
    CLEARS(mathilda_check_equal(c, e, NULL, NULL, &verdict, &out));
    CLEARS(mathilda_check_equal(c, e, e, NULL, NULL, &out));
}

static void inspection(void) {
    bool equal;
    int32_t small;
    int64_t integer;
    uint64_t hash;
    size_t count;
    double real;
#define NEEDS_BOTH(function, output) do { BAD(function(NULL, output)); BAD(function(e, NULL)); } while (0)
    NEEDS_BOTH(mathilda_expr_clone, &out);
    NEEDS_BOTH(mathilda_expr_head, &out);
    NEEDS_BOTH(mathilda_expr_hash, &hash);
    CHECK(mathilda_expr_sizes(NULL, &hash, NULL) == MATHILDA_BAD_ARGUMENT);
    NEEDS_BOTH(mathilda_expr_kind, &small);
    NEEDS_BOTH(mathilda_expr_argument_count, &count);
    NEEDS_BOTH(mathilda_expr_to_int64, &integer);
    NEEDS_BOTH(mathilda_expr_to_double, &real);
    BAD(mathilda_expr_to_int64(e, &integer));
    BAD(mathilda_expr_to_double(e, &real));
    BAD(mathilda_expr_to_complex(e, &real, &real));
    BAD(mathilda_expr_to_complex(NULL, NULL, NULL));
    BAD(mathilda_expr_equal(e, NULL, &equal));
    BAD(mathilda_expr_equal(NULL, e, &equal));
    BAD(mathilda_expr_equal(e, e, NULL));
    BAD(mathilda_expr_compare(e, NULL, &small));
    BAD(mathilda_expr_compare(NULL, e, &small));
    BAD(mathilda_expr_compare(e, e, NULL));
    CLEARS(mathilda_expr_argument(e, 1, &out));
    CLEARS(mathilda_expr_argument(e, SIZE_MAX, &out));
    CLEARS(mathilda_expr_argument(NULL, 0, &out));
    BAD(mathilda_expr_argument(e, 0, NULL));
    CLEARS(mathilda_expr_number_part(e, 0, &out));
    CLEARS(mathilda_expr_number_part(NULL, 0, &out));
}

static void compiled(void) {
    const mathilda_expr *variables[] = {e, NULL};
    mathilda_compiled *program;
    double values[2] = {0, 0};
    size_t count;
    BAD(mathilda_compile(NULL, e, variables, 1, &program));
    BAD(mathilda_compile(c, NULL, variables, 1, &program));
    BAD(mathilda_compile(c, e, variables, 2, &program));
    BAD(mathilda_compile(c, e, variables, 1, NULL));
    CHECK(mathilda_compile(c, e, NULL, 0, &program) == MATHILDA_BAD_ARGUMENT && !program);
    OK(mathilda_compile(c, e, variables, 1, &program));
    BAD(mathilda_compiled_shape(NULL, &count, &count));
    BAD(mathilda_compiled_shape(program, NULL, &count));
    BAD(mathilda_compiled_evaluate(NULL, 1, values, values + 1));
    BAD(mathilda_compiled_evaluate(program, 1, NULL, values));
    BAD(mathilda_compiled_evaluate(program, 1, values, NULL));
    BAD(mathilda_compiled_evaluate(program, 2, values, values));
    BAD(mathilda_compiled_evaluate(program, SIZE_MAX, values, values + 1));
    mathilda_compiled_free(program);
}

int main(void) {
    c = mathilda_context_new();
    e = eval(c, "f[x]");
    contexts();
    texts();
    operations();
    inspection();
    compiled();
    CHECK(reads(eval(c, "1 + 1"), MATHILDA_FORM_INPUT, "2"));
    mathilda_expr_free(e);
    mathilda_context_free(c);
    return 0;
}
