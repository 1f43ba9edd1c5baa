/* Checks the cases with an exact text in each file, and prints the result of every case. */
#include "check.h"

int main(int argc, char **argv) {
    static char line[1 << 16];
    for (int at = 1; at < argc; at++) {
        FILE *file = fopen(argv[at], "r");
        CHECK(file);
        while (fgets(line, sizeof line, file)) {
            line[strcspn(line, "\n")] = 0;
            if (!line[0] || line[0] == '#') continue;
            char *exact = strstr(line, "  ==>  "), *mark = exact ? exact : strstr(line, "  <=>  "), *text;
            if (mark) *mark = 0;
            mathilda_context *context = mathilda_context_new();
            mathilda_expr *result = eval(context, line);
            mathilda_context_free(context);
            OK(mathilda_to_string(result, MATHILDA_FORM_INPUT, &text));
            puts(text);
            CHECK(reads(result, MATHILDA_FORM_INPUT, exact ? exact + strlen("  ==>  ") : text));
            mathilda_string_free(text);
        }
        fclose(file);
    }
    return 0;
}
