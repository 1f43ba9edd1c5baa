cmake_minimum_required(VERSION 3.16)

file(STRINGS "${CMAKE_CURRENT_LIST_DIR}/Cargo.toml" version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(Mathilda VERSION ${version} DESCRIPTION "An embeddable algebra engine" LANGUAGES C)

include(GNUInstallDirs)
find_program(MATHILDA_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
if(NOT MATHILDA_CARGO)
  message(FATAL_ERROR "Mathilda is built with Rust's cargo, which was not found")
endif()

string(COMPARE EQUAL "${PROJECT_SOURCE_DIR}" "${CMAKE_SOURCE_DIR}" top_level)
set(target_dir "$ENV{CARGO_TARGET_DIR}")
if(NOT target_dir)
  set(target_dir "${PROJECT_SOURCE_DIR}/target")
endif()
set(MATHILDA_TARGET_DIR "${target_dir}" CACHE PATH "Cargo's target folder. Each new one rebuilds FLINT.")
option(MATHILDA_PORTABLE "Build for the architecture's baseline, and not for this CPU" OFF)
option(MATHILDA_INSTALL "Generate the install rules" ON)

set(rust_target "")
if(CMAKE_SYSTEM_PROCESSOR AND NOT CMAKE_SYSTEM_PROCESSOR STREQUAL CMAKE_HOST_SYSTEM_PROCESSOR)
  string(REPLACE "arm64" "aarch64" rust_target "${CMAKE_SYSTEM_PROCESSOR}-unknown-linux-gnu")
endif()
set(MATHILDA_RUST_TARGET "${rust_target}" CACHE STRING "Rust's name of the target of a cross build")

# One object holds Rust's runtime, FLINT, GMP and MPFR, with only mathilda_* left global.
set(object "${PROJECT_BINARY_DIR}/engine/mathilda.o")
set(command "${PROJECT_BINARY_DIR}/engine/mathilda")
add_custom_target(mathilda_engine ALL
  COMMAND "${CMAKE_COMMAND}"
    "-DSOURCE=${PROJECT_SOURCE_DIR}" "-DOUTPUT=${PROJECT_BINARY_DIR}/engine"
    "-DCARGO=${MATHILDA_CARGO}" "-DTARGET_DIR=${MATHILDA_TARGET_DIR}" "-DPORTABLE=${MATHILDA_PORTABLE}"
    "-DRUST_TARGET=${MATHILDA_RUST_TARGET}" "-DCOMPILER=${CMAKE_C_COMPILER}" "-DSYSROOT=${CMAKE_SYSROOT}"
    "-DLINKER=${CMAKE_LINKER}" "-DOBJCOPY=${CMAKE_OBJCOPY}" "-DARCHIVER=${CMAKE_AR}"
    -P "${PROJECT_SOURCE_DIR}/cmake/BuildEngine.cmake"
  BYPRODUCTS "${object}" "${command}"
  COMMENT "Building Mathilda; the first build takes minutes"
  USES_TERMINAL VERBATIM)
set_source_files_properties("${object}" PROPERTIES EXTERNAL_OBJECT ON GENERATED ON)

add_library(mathilda SHARED "${object}")
add_library(mathilda_static STATIC "${object}")
foreach(library mathilda mathilda_static)
  add_library(Mathilda::${library} ALIAS ${library})
  add_dependencies(${library} mathilda_engine)
  set_target_properties(${library} PROPERTIES LINKER_LANGUAGE C OUTPUT_NAME mathilda)
  target_include_directories(${library} INTERFACE
    "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
  target_link_libraries(${library} PRIVATE pthread m ${CMAKE_DL_LIBS})
endforeach()
# The ABI only grows, so the SONAME stays. For nodelete, see bindings/c/build.rs.
set_target_properties(mathilda PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
target_link_options(mathilda PRIVATE "LINKER:-z,nodelete" "LINKER:-z,defs" "LINKER:--gc-sections")

if(MATHILDA_INSTALL)
  include(cmake/Install.cmake)
  if(top_level)
    include(cmake/Package.cmake)
  endif()
endif()
