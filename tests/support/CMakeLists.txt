# What several test programs share. A test program links it as test_support.
add_library(test_support STATIC)
asterism_sources(test_support ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC asterism_frontend)
