add_library(asterism_generators STATIC generate/graph_shapes.cpp generate/lubm.cpp)
target_include_directories(asterism_generators PUBLIC ${PROJECT_SOURCE_DIR})

add_executable(asterism-generate generate/main.cpp)
target_link_libraries(asterism-generate PRIVATE asterism_generators)
set_target_properties(asterism-generate PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
