# Runs cargo, and joins its archive and FLINT's into OUTPUT/mathilda.o.

get_filename_component(TARGET_DIR "${TARGET_DIR}" ABSOLUTE BASE_DIR "${SOURCE}")
set(launcher sh "${SOURCE}/scripts/with-progress")
if(RUST_TARGET)
  # Cargo takes a linker with no options, so those go in a script. The C libraries are compiled by it too.
  set(driver "${TARGET_DIR}/${RUST_TARGET}/cc")
  set(options)
  if(SYSROOT)
    set(options "\"--sysroot=${SYSROOT}\"")
  endif()
  file(WRITE "${OUTPUT}/cc" "#!/bin/sh\nexec \"${COMPILER}\" ${options} \"$@\"\n")
  file(COPY "${OUTPUT}/cc" DESTINATION "${TARGET_DIR}/${RUST_TARGET}"
    FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
  string(MAKE_C_IDENTIFIER "${RUST_TARGET}" name)
  string(TOUPPER "${name}" upper_name)
  set(ENV{CARGO_BUILD_TARGET} "${RUST_TARGET}")
  set(ENV{CARGO_TARGET_${upper_name}_LINKER} "${driver}")
  set(ENV{CC_${name}} "${driver}")
  set(ENV{AR_${name}} "${ARCHIVER}")
elseif(PORTABLE)
  list(PREPEND launcher sh "${SOURCE}/scripts/portable")
endif()
set(ENV{CARGO_TARGET_DIR} "${TARGET_DIR}")
# Cargo cannot reach the job server of the make that runs this script.
unset(ENV{MAKEFLAGS})
execute_process(
  COMMAND ${launcher} "${CARGO}" build --release --locked --message-format=json-render-diagnostics
  WORKING_DIRECTORY "${SOURCE}" OUTPUT_VARIABLE messages RESULT_VARIABLE failed)
if(failed)
  message(FATAL_ERROR "cargo failed. The build needs m4, autoconf, automake and libtool: see scripts/install-tools.")
endif()

function(find_in_messages result pattern)
  if(NOT messages MATCHES "${pattern}")
    message(FATAL_ERROR "cargo did not report the place of the ${result}")
  endif()
  set(${result} "${CMAKE_MATCH_1}" PARENT_SCOPE)
endfunction()
find_in_messages(archive "\"([^\"]*/libmathilda\\.a)\"")
find_in_messages(command "\"executable\":\"([^\"]*/mathilda)\"")
find_in_messages(flint "\"native=([^\"]*/flint3-sys-[^\"]*)\"")

file(COPY "${command}" DESTINATION "${OUTPUT}")
file(TIMESTAMP "${archive}" built)
if(EXISTS "${OUTPUT}/mathilda.o" AND EXISTS "${OUTPUT}/origin")
  file(READ "${OUTPUT}/origin" origin)
  if(origin STREQUAL "${archive} ${built}")
    return()
  endif()
endif()

function(run)
  execute_process(COMMAND ${ARGV} RESULT_VARIABLE failed)
  if(failed)
    message(FATAL_ERROR "${ARGV0} failed")
  endif()
endfunction()

file(READ "${SOURCE}/include/mathilda.h" header)
string(REGEX MATCHALL "mathilda_[a-z0-9_]+\\(" exports "${header}")
list(TRANSFORM exports REPLACE "(.*)\\(" "--require-defined=\\1")
# Section groups are dissolved, or the host's linker would merge ours with those of another Rust library.
run("${LINKER}" -r --gc-sections --force-group-allocation -d -z noexecstack ${exports}
  --start-group "${archive}" "${flint}/libflint.a" --end-group -o "${OUTPUT}/joined.o")
run("${OBJCOPY}" --wildcard "--keep-global-symbol=mathilda_*" --strip-debug
  --remove-section=.llvmbc --remove-section=.llvmcmd "${OUTPUT}/joined.o" "${OUTPUT}/mathilda.o")
file(REMOVE "${OUTPUT}/joined.o")
file(WRITE "${OUTPUT}/origin" "${archive} ${built}")
