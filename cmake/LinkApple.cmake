# The dynamic library takes from the archives what its exports need.

list(TRANSFORM exports PREPEND "_" OUTPUT_VARIABLE symbols)
list(JOIN symbols "\n" lines)
file(GENERATE OUTPUT "${engine}/exports" CONTENT "${lines}\n")
file(GENERATE OUTPUT "${engine}/empty.c" CONTENT "")

add_library(mathilda SHARED "${engine}/empty.c")
set(libraries mathilda)
target_link_libraries(mathilda PRIVATE ${archives} ${system_libraries})
list(TRANSFORM symbols PREPEND "LINKER:-u,")
target_link_options(mathilda PRIVATE ${symbols} "LINKER:-exported_symbols_list,${engine}/exports" "LINKER:-dead_strip")
