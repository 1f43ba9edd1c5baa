# The DLL takes from the archives what its exports need, and MinGW's own libraries too.

set(definition "${engine}/mathilda.def")
list(JOIN exports "\n" lines)
file(GENERATE OUTPUT "${definition}" CONTENT "LIBRARY mathilda.dll\nEXPORTS\n${lines}\n")
file(GENERATE OUTPUT "${engine}/empty.c" CONTENT "")

add_library(mathilda SHARED "${engine}/empty.c" "${definition}")
set(libraries mathilda)
set_target_properties(mathilda PROPERTIES PREFIX "")
# The archives refer to each other. The others are those of Rust's runtime.
target_link_libraries(mathilda PRIVATE -Wl,--start-group ${archives} -Wl,--end-group ntdll userenv ws2_32 dbghelp)
target_link_options(mathilda PRIVATE -static "LINKER:--gc-sections")

# Microsoft's linker can drop the imports of a library that GNU's dlltool wrote, so LLVM's writes this one.
find_program(MATHILDA_DLLTOOL llvm-dlltool)
if(NOT MATHILDA_DLLTOOL)
  message(FATAL_ERROR "The import library for Microsoft's linker needs llvm-dlltool, which Debian has in llvm")
endif()
set(microsoft_library "${PROJECT_BINARY_DIR}/mathilda.lib")
add_custom_command(TARGET mathilda POST_BUILD BYPRODUCTS "${microsoft_library}"
  COMMAND "${MATHILDA_DLLTOOL}" -m i386:x86-64 -d "${definition}" -l "${microsoft_library}" VERBATIM)
