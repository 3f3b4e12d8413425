if(NOT TARGET asterism)
  return()
endif()

# These run the real program. Each file is one test to CTest.
find_package(Python3 REQUIRED COMPONENTS Interpreter)
set(environment ASTERISM=$<TARGET_FILE:asterism> MPIEXEC=${MPIEXEC} ASTERISM_BUILD=${PROJECT_BINARY_DIR}
  ASTERISM_VERIFY_CODE=1 "CXXFLAGS=${CMAKE_CXX_FLAGS}")
file(GLOB files CONFIGURE_DEPENDS *_test.py)
foreach(file ${files})
  cmake_path(GET file STEM name)
  add_test(NAME cli.${name} COMMAND Python3::Interpreter -B -m unittest -v ${name}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(cli.${name} PROPERTIES TIMEOUT 600 ENVIRONMENT "${environment}")
endforeach()

add_test(NAME cli.namespaces COMMAND ${PROJECT_SOURCE_DIR}/scripts/test-namespaces)
set_tests_properties(cli.namespaces PROPERTIES TIMEOUT 300 ENVIRONMENT "${environment}" SKIP_RETURN_CODE 77)

# library_test.py builds the example against an installed copy. This target shows it to clang-tidy.
add_library(example_places OBJECT EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/examples/library/places.cpp)
target_link_libraries(example_places PRIVATE asterism_shared)
