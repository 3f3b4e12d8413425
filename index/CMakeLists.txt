asterism_library(index)
target_link_libraries(asterism_index PUBLIC asterism_frontend PRIVATE TBB::tbb PkgConfig::XXHASH ${METIS_LIBRARY})
