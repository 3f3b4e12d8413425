# This folder uses only the engine's public API, since `scripts/bench --baseline` also builds it in older commits.
add_library(asterism_driver STATIC driver.cpp query_requests.cpp sinks.cpp term_checksum.cpp)
target_link_libraries(asterism_driver PUBLIC asterism_engine PRIVATE PkgConfig::XXHASH)
# A slow checksum would hide the difference between generated code and the hand-written loops.
set_source_files_properties(sinks.cpp PROPERTIES COMPILE_OPTIONS "-O3;-march=native")
