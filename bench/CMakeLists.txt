# The program asterism-<name> in the top build folder, from one source. Further arguments are its libraries.
function(asterism_bench_program name source)
  add_executable(asterism-${name} ${source})
  target_link_libraries(asterism-${name} PRIVATE ${ARGN})
  set_target_properties(asterism-${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endfunction()

add_library(asterism_generators STATIC generate/graph_shapes.cpp generate/lubm.cpp)
target_include_directories(asterism_generators PUBLIC ${PROJECT_SOURCE_DIR})

add_library(asterism_digest STATIC tools/tsv_digest.cpp)
target_include_directories(asterism_digest PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(asterism_digest PRIVATE PkgConfig::XXHASH)

add_subdirectory(driver)

add_library(asterism_loops STATIC measure/loops.cpp)
target_link_libraries(asterism_loops PUBLIC asterism_index)
# Generated code uses all that this processor has, so the loops that it is held against must too.
target_compile_options(asterism_loops PRIVATE -O3 -march=native)

asterism_bench_program(generate generate/main.cpp asterism_generators)
asterism_bench_program(digest tools/digest.cpp asterism_digest)
asterism_bench_program(serd-parse tools/serd_parse.cpp PkgConfig::SERD)
asterism_bench_program(measure measure/main.cpp asterism_loops asterism_driver)
target_sources(asterism-measure PRIVATE measure/update_requests.cpp)
