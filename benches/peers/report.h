/* What the compiled peers share. Each prints its seconds, its peak memory in KiB, and its result. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static inline double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static inline char *read_file(const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file || fseek(file, 0, SEEK_END)) exit(1);
    size_t length = (size_t)ftell(file);
    char *text = (char *)calloc(length + 1, 1);
    rewind(file);
    if (fread(text, 1, length, file) != length) exit(1);
    fclose(file);
    return text;
}

static inline void report(double seconds) {
    FILE *status = fopen("/proc/self/status", "r");
    char line[256];
    long peak = 0;
    while (fgets(line, sizeof line, status)) sscanf(line, "VmHWM: %ld", &peak);
    fclose(status);
    printf("%.9g\n%ld\n", seconds, peak);
    fflush(stdout);
}

/* The mean time of a statement that is repeated for a third of a second. */
#define REPORT_REPEATED(...)                               \
    do {                                                   \
        double begun = now();                              \
        long count = 0;                                    \
        for (; count % 64 || now() - begun < 0.33; count++) { __VA_ARGS__; } \
        report((now() - begun) / (double)count);           \
    } while (0)
