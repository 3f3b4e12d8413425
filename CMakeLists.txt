cmake_minimum_required(VERSION 3.25)
project(Asterism VERSION 0.1.0 DESCRIPTION "A compiling SPARQL engine for large and deep graphs" LANGUAGES C CXX)

option(ASTERISM_TESTS "Build the tests" ON)
option(ASTERISM_WARNINGS_AS_ERRORS "Fail on compiler warnings" OFF)

include(cmake/toolchain.cmake)
include(cmake/dependencies.cmake)
include(cmake/targets.cmake)

# Each folder includes only from those before it.
foreach(folder frontend index optimizer runtime codegen engine server cli bench)
  if(EXISTS ${PROJECT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()

add_subdirectory(packaging)
add_subdirectory(python)

if(ASTERISM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
