asterism_library(frontend)
target_link_libraries(asterism_frontend
  PUBLIC fmt::fmt Threads::Threads Boost::headers
  PRIVATE Boost::json PkgConfig::SERD PkgConfig::EXPAT PkgConfig::ARCHIVES BZip2::BZip2 ${CMAKE_DL_LIBS})
# raptor2 itself is loaded when it is first needed.
target_include_directories(asterism_frontend SYSTEM PRIVATE ${RAPTOR_INCLUDE_DIRS})
