# Both libraries are made of one object, in which only mathilda_* is left global.

set(object "${engine}/mathilda.o")
list(TRANSFORM exports PREPEND "--require-defined=" OUTPUT_VARIABLE required)
# Section groups are dissolved, or the host's linker would merge ours with those of another Rust library.
add_custom_command(OUTPUT "${object}" DEPENDS ${archives}
  COMMAND "${CMAKE_LINKER}" -r --gc-sections --force-group-allocation -d -z noexecstack ${required}
    --start-group ${archives} --end-group -o "${object}"
  COMMAND "${CMAKE_OBJCOPY}" --wildcard "--keep-global-symbol=mathilda_*" --strip-debug
    --remove-section=.llvmbc --remove-section=.llvmcmd "${object}"
  VERBATIM)
# One target owns the command, so that a parallel build runs it once.
add_custom_target(mathilda_object DEPENDS "${object}")
add_dependencies(mathilda_object mathilda_engine)
set_source_files_properties("${object}" PROPERTIES EXTERNAL_OBJECT ON)

add_library(mathilda SHARED "${object}")
add_library(mathilda_static STATIC "${object}")
set(libraries mathilda mathilda_static)
foreach(library ${libraries})
  add_dependencies(${library} mathilda_object)
  target_link_libraries(${library} PRIVATE ${system_libraries} pthread m ${CMAKE_DL_LIBS})
endforeach()
# For nodelete, see src/flint/runtime/system/linux.rs.
target_link_options(mathilda PRIVATE "LINKER:-z,nodelete" "LINKER:-z,defs" "LINKER:--gc-sections")
