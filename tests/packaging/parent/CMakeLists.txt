# Takes the library from a git URL if one is given, and otherwise from its folder.
cmake_minimum_required(VERSION 3.16)
project(Parent LANGUAGES C CXX)

if(URL)
  include(FetchContent)
  FetchContent_Declare(mathilda GIT_REPOSITORY "${URL}" GIT_TAG main)
  FetchContent_MakeAvailable(mathilda)
else()
  add_subdirectory(../../.. mathilda)
endif()
add_subdirectory(../../../examples examples)
