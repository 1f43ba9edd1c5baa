/* usage: mathilda eval|parse|print|repeat|context|lines|sizes FILE [THREADS] */
#include "report.h"
#include <malloc.h>
#include <mathilda.h>
#include <string.h>

static mathilda_context *context;

static mathilda_expr *run(mathilda_status (*function)(mathilda_context *, const char *, mathilda_expr **), const char *source) {
    mathilda_expr *result;
    if (function(context, source, &result) != MATHILDA_OK) {
        fprintf(stderr, "%s\n", mathilda_error_message(context));
        exit(1);
    }
    return result;
}

static char *text_of(const mathilda_expr *expr) {
    char *text;
    if (mathilda_to_string(expr, MATHILDA_FORM_INPUT, &text) != MATHILDA_OK) exit(1);
    return text;
}

static double allocated(void) {
    struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd) / 1024;
}

/* The best of three times for each line, each in a new context, and its result. */
static void time_lines(char *lines) {
    for (char *line = strtok(lines, "\n"); line; line = strtok(NULL, "\n")) {
        double best = 1e9;
        mathilda_expr *result = NULL;
        for (int round = 0; round < 3; round++) {
            mathilda_context_free(context);
            context = mathilda_context_new();
            double start = now();
            result = run(mathilda_eval, line);
            double seconds = now() - start;
            if (seconds < best) best = seconds;
        }
        printf("%.9g %s\n", best, text_of(result));
    }
}

/* The KiB that the input takes as an expression, and those of the result. */
static void own_sizes(const char *source) {
    double before = allocated();
    run(mathilda_parse, source);
    mathilda_expr *result = run(mathilda_eval, source);
    double with_both = allocated();
    mathilda_expr_free(result);
    printf("%g %g\n", allocated() - before, with_both - allocated());
}

int main(int argc, char **argv) {
    const char *mode = argv[1];
    char *source = read_file(argv[2]);
    context = mathilda_context_new();
    if (argc > 3) mathilda_context_set_threads(context, (size_t)atoi(argv[3]));
    if (!strcmp(mode, "lines")) {
        time_lines(source);
    } else if (!strcmp(mode, "sizes")) {
        own_sizes(source);
    } else if (!strcmp(mode, "context")) {
        REPORT_REPEATED(mathilda_context_free(mathilda_context_new()));
    } else if (!strcmp(mode, "repeat")) {
        REPORT_REPEATED(mathilda_expr_free(run(mathilda_eval, source)));
    } else if (!strcmp(mode, "print")) {
        mathilda_expr *result = run(mathilda_eval, source);
        /* Otherwise glibc would tidy up after the evaluation while the printer is timed. */
        malloc_trim(0);
        double start = now();
        text_of(result);
        report(now() - start);
    } else {
        double start = now();
        mathilda_expr *result = run(strcmp(mode, "parse") ? mathilda_eval : mathilda_parse, source);
        report(now() - start);
        puts(text_of(result));
    }
    return 0;
}
