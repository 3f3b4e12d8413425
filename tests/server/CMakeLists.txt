if(NOT TARGET asterism)
  return()
endif()

# Debian's own Python is the one that sees its packages of rdflib, SPARQLWrapper and Selenium.
find_program(SYSTEM_PYTHON python3 HINTS /usr/bin)

function(asterism_server_test name)
  add_test(NAME server.${name} COMMAND ${SYSTEM_PYTHON} ${ARGN} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(server.${name} PROPERTIES TIMEOUT 600 SKIP_REGULAR_EXPRESSION "OK \\(skipped"
    ENVIRONMENT "ASTERISM=$<TARGET_FILE:asterism>;MPIEXEC=${MPIEXEC}")
endfunction()

file(GLOB modules CONFIGURE_DEPENDS *_test.py)
foreach(module ${modules})
  cmake_path(GET module STEM name)
  asterism_server_test(${name} -m unittest ${name})
endforeach()
asterism_server_test(soak soak.py mixed 3)
asterism_server_test(soak_mpi soak.py mixed 3 --workers 2)
# A sanitizer holds freed memory back.
if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  asterism_server_test(shapes soak.py shapes 100)
endif()
