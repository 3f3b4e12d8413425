# `scripts/bench --baseline` puts this file in the place of an older commit's bench/CMakeLists.txt, with main.cpp and
# today's driver/ beside it. Both sides of a race are thus timed by the same code.
add_subdirectory(driver)
add_executable(asterism-measure main.cpp)
target_link_libraries(asterism-measure PRIVATE asterism_driver)
set_target_properties(asterism-measure PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
