if(NOT TARGET asterism_python)
  return()
endif()

# Each file is one test to CTest. Those that need packages from conda-forge start their own Python for them.
set(environment PYTHONPATH=${PROJECT_BINARY_DIR}/python ASTERISM_BUILD=${PROJECT_BINARY_DIR} PYTHONDONTWRITEBYTECODE=1)
file(GLOB files CONFIGURE_DEPENDS *_test.py)
foreach(file ${files})
  cmake_path(GET file STEM name)
  add_test(NAME python.${name} COMMAND ${ASTERISM_PYTHON} -m unittest -v ${name}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(python.${name} PROPERTIES TIMEOUT 900 ENVIRONMENT "${environment}")
endforeach()
# A skip shows as one in CTest's summary, where it is the whole file.
set_tests_properties(python.conda_test PROPERTIES SKIP_REGULAR_EXPRESSION "OK \\(skipped")
set_tests_properties(python.conda_test python.wheel_test PROPERTIES COST 60)
