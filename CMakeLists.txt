cmake_minimum_required(VERSION 3.16)

file(STRINGS "${CMAKE_CURRENT_LIST_DIR}/Cargo.toml" version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(Mathilda VERSION ${version} DESCRIPTION "An embeddable algebra engine" LANGUAGES C)

include(GNUInstallDirs)
set(cargo_home "$ENV{CARGO_HOME}")
if(NOT cargo_home)
  set(cargo_home "$ENV{HOME}/.cargo")
endif()
find_program(MATHILDA_CARGO cargo HINTS "${cargo_home}/bin")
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
option(MATHILDA_SYSTEM_LIBS "Link the system's FLINT, GMP and MPFR, and compile none of them" OFF)
option(MATHILDA_INSTALL "Generate the install rules" ON)

set(rust_target "")
string(REPLACE "arm64" "aarch64" processor "${CMAKE_SYSTEM_PROCESSOR}")
if(WIN32)
  if(NOT MINGW)
    message(FATAL_ERROR "GMP and FLINT are built with MinGW-w64. Programs of any compiler can then link mathilda.dll")
  endif()
  set(rust_target x86_64-pc-windows-gnu)
elseif(processor AND NOT APPLE AND NOT CMAKE_SYSTEM_PROCESSOR STREQUAL CMAKE_HOST_SYSTEM_PROCESSOR)
  set(rust_target "${processor}-unknown-linux-gnu")
endif()
set(MATHILDA_RUST_TARGET "${rust_target}" CACHE STRING "Rust's name of the target of a cross build")

# The libraries expose the functions of the header, and nothing else.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/mathilda.h)
file(READ include/mathilda.h header)
string(REGEX MATCHALL "mathilda_[a-z0-9_]+\\(" exports "${header}")
list(TRANSFORM exports REPLACE "\\(" "")
list(REMOVE_DUPLICATES exports)

# Cargo's archive holds Rust's runtime, GMP and MPFR, and FLINT has one of its own.
set(engine "${PROJECT_BINARY_DIR}/engine")
set(command "${engine}/mathilda${CMAKE_EXECUTABLE_SUFFIX}")
set(archives "${engine}/libmathilda.a")
set(system_libraries)
if(MATHILDA_SYSTEM_LIBS)
  if(MATHILDA_RUST_TARGET)
    message(FATAL_ERROR "MATHILDA_SYSTEM_LIBS is for native builds on Unix")
  endif()
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(MATHILDA_ARITHMETIC REQUIRED flint>=3.6 gmp>=6.2 mpfr>=4.2)
  set(system_libraries ${MATHILDA_ARITHMETIC_LINK_LIBRARIES})
else()
  list(APPEND archives "${engine}/libflint.a")
endif()
add_custom_target(mathilda_engine ALL
  COMMAND "${CMAKE_COMMAND}"
    "-DSOURCE=${PROJECT_SOURCE_DIR}" "-DOUTPUT=${engine}" "-DCARGO=${MATHILDA_CARGO}" "-DTARGET_DIR=${MATHILDA_TARGET_DIR}"
    "-DPORTABLE=${MATHILDA_PORTABLE}" "-DSYSTEM_LIBS=${MATHILDA_SYSTEM_LIBS}" "-DRUST_TARGET=${MATHILDA_RUST_TARGET}"
    "-DCOMPILER=${CMAKE_C_COMPILER}" "-DSYSROOT=${CMAKE_SYSROOT}" "-DARCHIVER=${CMAKE_AR}"
    -P "${PROJECT_SOURCE_DIR}/cmake/BuildEngine.cmake"
  BYPRODUCTS ${archives} "${command}"
  COMMENT "Building Mathilda; the first build takes minutes"
  USES_TERMINAL VERBATIM)

# Each of these makes the targets, and lists them in `libraries`.
if(WIN32)
  include(cmake/LinkWindows.cmake)
elseif(APPLE)
  include(cmake/LinkApple.cmake)
else()
  include(cmake/LinkElf.cmake)
endif()
foreach(library ${libraries})
  add_library(Mathilda::${library} ALIAS ${library})
  add_dependencies(${library} mathilda_engine)
  set_target_properties(${library} PROPERTIES LINKER_LANGUAGE C OUTPUT_NAME mathilda)
  target_include_directories(${library} INTERFACE
    "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
endforeach()
# The ABI only grows, so the SONAME stays.
set_target_properties(mathilda PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)

if(MATHILDA_INSTALL)
  include(cmake/Install.cmake)
  if(top_level)
    include(cmake/Package.cmake)
  endif()
endif()
