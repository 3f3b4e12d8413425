find_package(GTest REQUIRED)
include(GoogleTest)

# The program <name>_tests, from the folder tests/<name>. Further arguments are the libraries that it links.
function(asterism_tests name)
  add_executable(${name}_tests)
  asterism_sources(${name}_tests ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(${name}_tests PRIVATE ${ARGN} GTest::gmock GTest::gtest_main)
  target_compile_definitions(${name}_tests PRIVATE ASTERISM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  # Optimizing test code takes longer than it saves.
  target_compile_options(${name}_tests PRIVATE -O0)
  gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 600)
endfunction()

file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list ${lists})
  cmake_path(GET list PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
