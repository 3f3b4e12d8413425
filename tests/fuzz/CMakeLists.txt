option(ASTERISM_FUZZ "Build the libFuzzer targets, which needs Clang" OFF)

if(NOT ASTERISM_FUZZ)
  # Never built. It shows the targets to clang-tidy, as one unit in which each entry point gets a name of its own.
  add_library(fuzz_sources OBJECT EXCLUDE_FROM_ALL)
  asterism_sources(fuzz_sources ${CMAKE_CURRENT_SOURCE_DIR})
  set_target_properties(fuzz_sources PROPERTIES UNITY_BUILD_UNIQUE_ID LLVMFuzzerTestOneInput)
  target_link_libraries(fuzz_sources PRIVATE asterism_frontend)
  return()
endif()

add_custom_target(fuzzers)
# Clang 19 mangles one of fmt's templates otherwise than the g++ that built Debian's library.
target_compile_definitions(asterism_frontend PUBLIC FMT_HEADER_ONLY)

# The program fuzz_<name>. Further arguments are the sources that it needs outside frontend/: instrumenting whole
# libraries would take minutes.
function(asterism_fuzzer name)
  list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/)
  add_executable(fuzz_${name} ${name}_fuzzer.cpp ${ARGN})
  set_target_properties(fuzz_${name} PROPERTIES UNITY_BUILD ON)
  target_link_libraries(fuzz_${name} PRIVATE asterism_frontend PkgConfig::XXHASH -fsanitize=fuzzer)
  add_dependencies(fuzzers fuzz_${name})
endfunction()

asterism_fuzzer(sparql)
asterism_fuzzer(update)
asterism_fuzzer(log index/changes/change_log.cpp index/changes/change_set.cpp index/files/file.cpp)
asterism_fuzzer(values)
asterism_fuzzer(jsonld)
asterism_fuzzer(manifest index/layout/manifest.cpp index/layout/format_1.cpp index/packing.cpp index/files/file.cpp)
asterism_fuzzer(protocol server/http/request_reader.cpp server/protocol/negotiation.cpp server/protocol/parameters.cpp)
