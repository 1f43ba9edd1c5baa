# An archive is for other machines, so cpack makes a portable build if this one is not. A cross build is.

set(CPACK_GENERATOR TGZ)
if(WIN32)
  set(CPACK_GENERATOR ZIP)
endif()
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_FILE_NAME "mathilda-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}")
if(NOT MATHILDA_PORTABLE AND NOT MATHILDA_RUST_TARGET AND NOT MATHILDA_SYSTEM_LIBS)
  set(portable "${PROJECT_BINARY_DIR}/portable")
  set(CPACK_INSTALL_COMMANDS
    "\"${CMAKE_COMMAND}\" -S \"${PROJECT_SOURCE_DIR}\" -B \"${portable}\" -DMATHILDA_PORTABLE=ON \"-DMATHILDA_TARGET_DIR=${MATHILDA_TARGET_DIR}\""
    "\"${CMAKE_COMMAND}\" --build \"${portable}\"")
  set(CPACK_INSTALL_CMAKE_PROJECTS "${portable};Mathilda;ALL;/")
endif()
include(CPack)
