asterism_library(frontend)
target_link_libraries(asterism_frontend
  PUBLIC fmt::fmt Threads::Threads Boost::headers
  PRIVATE PkgConfig::SERD PkgConfig::RAPTOR Boost::iostreams)
