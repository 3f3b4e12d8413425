# The package, ready to import from this folder of the build. It is left out where Python's headers or pybind11 are
# missing, and under a sanitizer, whose runtime the interpreter would have to load first.
find_program(ASTERISM_PYTHON python3 HINTS /usr/bin DOC "The interpreter that the Python package is built for")
find_path(PYBIND11_INCLUDE_DIR pybind11/pybind11.h)

function(asterism_python_setting variable expression)
  execute_process(COMMAND ${ASTERISM_PYTHON} -c "import sysconfig; print(sysconfig.${expression}, end='')"
    OUTPUT_VARIABLE value ERROR_QUIET)
  set(${variable} "${value}" PARENT_SCOPE)
endfunction()
asterism_python_setting(python_include "get_path('include')")
asterism_python_setting(module_suffix "get_config_var('EXT_SUFFIX')")

if(NOT PYBIND11_INCLUDE_DIR OR NOT EXISTS ${python_include}/Python.h OR CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  message(STATUS "The Python package is left out: it needs python3-dev and pybind11-dev, and no sanitizer")
  return()
endif()

set(package ${CMAKE_CURRENT_BINARY_DIR}/asterism)
add_library(asterism_python MODULE ${PROJECT_SOURCE_DIR}/packaging/metis_signals.cpp)
asterism_sources(asterism_python ${CMAKE_CURRENT_SOURCE_DIR}/native)
target_include_directories(asterism_python PRIVATE ${PROJECT_BINARY_DIR}/include)
target_include_directories(asterism_python SYSTEM PRIVATE ${python_include} ${PYBIND11_INCLUDE_DIR})
target_link_libraries(asterism_python PRIVATE asterism_engine)
target_link_options(asterism_python PRIVATE
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map LINKER:--wrap=__cxa_atexit)
set_target_properties(asterism_python PROPERTIES OUTPUT_NAME _native PREFIX "" SUFFIX ${module_suffix}
  LIBRARY_OUTPUT_DIRECTORY ${package} LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)

file(MAKE_DIRECTORY ${package})
file(GLOB sources CONFIGURE_DEPENDS asterism/*.py asterism/*.pyi asterism/py.typed)
foreach(source ${sources})
  cmake_path(GET source FILENAME name)
  file(CREATE_LINK ${source} ${package}/${name} SYMBOLIC)
endforeach()
