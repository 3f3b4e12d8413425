asterism_library(runtime)
target_include_directories(asterism_runtime SYSTEM PRIVATE ${MPICH_INCLUDE_DIRS})
target_link_libraries(asterism_runtime
  PUBLIC asterism_index
  PRIVATE ${CMAKE_DL_LIBS} ${RE2_LIBRARIES} ${PCRE2_LIBRARIES} ICU::uc ICU::data OpenSSL::Crypto)
target_link_libraries(asterism_runtime PRIVATE PkgConfig::XXHASH)
target_compile_definitions(asterism_runtime PRIVATE PCRE2_CODE_UNIT_WIDTH=8)
