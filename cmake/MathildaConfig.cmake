include("${CMAKE_CURRENT_LIST_DIR}/MathildaTargets.cmake")

# The targets name MinGW's import library.
if(WIN32 AND NOT MINGW)
  get_target_property(_mathilda_configurations Mathilda::mathilda IMPORTED_CONFIGURATIONS)
  foreach(_mathilda_configuration ${_mathilda_configurations})
    set_property(TARGET Mathilda::mathilda PROPERTY
      IMPORTED_IMPLIB_${_mathilda_configuration} "${CMAKE_CURRENT_LIST_DIR}/../../mathilda.lib")
  endforeach()
endif()
