# cmake -S examples -B build/examples -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build/examples
cmake_minimum_required(VERSION 3.16)
project(MathildaExamples LANGUAGES C CXX)

if(NOT TARGET Mathilda::mathilda)
  find_package(Mathilda 0.1 REQUIRED)
endif()

foreach(library mathilda mathilda_static)
  # Only ELF systems have the static library.
  if(NOT TARGET Mathilda::${library})
    continue()
  endif()
  add_executable(c_with_${library} demo.c)
  target_link_libraries(c_with_${library} PRIVATE Mathilda::${library})

  add_executable(cpp_with_${library} demo.cpp)
  target_compile_features(cpp_with_${library} PRIVATE cxx_std_17)
  target_link_libraries(cpp_with_${library} PRIVATE Mathilda::${library})
endforeach()
