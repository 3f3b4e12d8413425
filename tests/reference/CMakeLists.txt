# A naive evaluator that tests compare the engine with, and generators of random datasets and queries.
add_library(reference STATIC)
asterism_sources(reference ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(reference PUBLIC test_support PRIVATE ${RE2_LIBRARIES})
target_compile_options(reference PRIVATE -O1)
