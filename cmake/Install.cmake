# Every installed path is relative to the prefix, so the prefix can be moved.

include(CMakePackageConfigHelpers)
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/Mathilda")

install(TARGETS ${libraries} EXPORT MathildaTargets)
install(FILES include/mathilda.h include/mathilda.hpp TYPE INCLUDE)
install(DIRECTORY include/mathilda TYPE INCLUDE)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
if(WIN32)
  install(FILES "${microsoft_library}" TYPE LIB)
endif()
install(PROGRAMS "${command}" TYPE BIN)
# CMake strips only the shared libraries and programs that it has linked itself.
install(CODE "
  if(CMAKE_INSTALL_DO_STRIP)
    set(root \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}\")
    execute_process(COMMAND \"${CMAKE_STRIP}\" \"\${root}/${CMAKE_INSTALL_BINDIR}/mathilda${CMAKE_EXECUTABLE_SUFFIX}\")
    set(archive \"\${root}/${CMAKE_INSTALL_LIBDIR}/libmathilda.a\")
    if(EXISTS \"\${archive}\")
      execute_process(COMMAND \"${CMAKE_STRIP}\" --strip-unneeded \"\${archive}\")
    endif()
  endif()")

install(EXPORT MathildaTargets NAMESPACE Mathilda:: FILE MathildaTargets.cmake DESTINATION "${package_dir}")
install(FILES cmake/MathildaConfig.cmake DESTINATION "${package_dir}")
write_basic_package_version_file("${PROJECT_BINARY_DIR}/MathildaConfigVersion.cmake" COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/MathildaConfigVersion.cmake" DESTINATION "${package_dir}")

file(RELATIVE_PATH headers_from_pc "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
if(MATHILDA_SYSTEM_LIBS)
  set(private_packages "flint mpfr gmp")
endif()
configure_file(cmake/mathilda.pc.in mathilda.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/mathilda.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
