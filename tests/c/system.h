/* What the harnesses need of the operating system. */
#include <stddef.h>

#ifdef _WIN32
#include <malloc.h>
#include <windows.h>
#include <tlhelp32.h>

static inline void *open_library(const char *path) { return LoadLibraryA(path); }
static inline uintptr_t find_function(void *library, const char *name) { return (uintptr_t)GetProcAddress((HMODULE)library, name); }
static inline bool close_library(void *library) { return FreeLibrary((HMODULE)library); }

static inline int thread_count(void) {
    int count = 0;
    THREADENTRY32 thread = {.dwSize = sizeof thread};
    HANDLE snapshot = CreateToolhelp32Snapshot(TH32CS_SNAPTHREAD, 0);
    CHECK(snapshot != INVALID_HANDLE_VALUE);
    for (BOOL found = Thread32First(snapshot, &thread); found; found = Thread32Next(snapshot, &thread))
        count += thread.th32OwnerProcessID == GetCurrentProcessId();
    CloseHandle(snapshot);
    return count;
}

/* Rust allocates on the heap of the process, and the C libraries on that of `malloc`. */
static inline size_t allocated_bytes(void) {
    HANDLE heaps[] = {GetProcessHeap(), (HANDLE)_get_heap_handle()};
    size_t bytes = 0;
    for (size_t at = 0; at < 2; at++) {
        PROCESS_HEAP_ENTRY entry = {0};
        while (HeapWalk(heaps[at], &entry))
            if (entry.wFlags & PROCESS_HEAP_ENTRY_BUSY) bytes += entry.cbData;
    }
    CHECK(bytes > 0);
    return bytes;
}

#else
#include <dirent.h>
#include <dlfcn.h>
#include <malloc.h>

static inline void *open_library(const char *path) { return dlopen(path, RTLD_NOW | RTLD_LOCAL); }
static inline uintptr_t find_function(void *library, const char *name) { return (uintptr_t)dlsym(library, name); }
static inline bool close_library(void *library) { return dlclose(library) == 0; }

static inline int thread_count(void) {
    int count = 0;
    DIR *tasks = opendir("/proc/self/task");
    CHECK(tasks);
    while (readdir(tasks)) count++;
    closedir(tasks);
    return count;
}

static inline size_t allocated_bytes(void) {
    struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}
#endif
