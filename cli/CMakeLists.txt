if(NOT TARGET asterism_engine)
  return()
endif()

pkg_check_modules(EDIT REQUIRED IMPORTED_TARGET libedit)
find_package(CLI11 REQUIRED)

add_executable(asterism)
asterism_sources(asterism ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(asterism PRIVATE asterism_engine asterism_index CLI11::CLI11 PkgConfig::EDIT
  $<TARGET_NAME_IF_EXISTS:asterism_server>)
set_target_properties(asterism PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
