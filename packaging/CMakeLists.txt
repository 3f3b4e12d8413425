if(NOT TARGET asterism)
  return()
endif()

include(GNUInstallDirs)
include(library.cmake)
target_sources(asterism PRIVATE metis_signals.cpp)
target_sources(asterism_shared PRIVATE metis_signals.cpp)

install(TARGETS asterism)
install(FILES asterism.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES asterism.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME asterism)
set(manual ${CMAKE_INSTALL_DATADIR}/doc/asterism)
install(FILES ${PROJECT_SOURCE_DIR}/README.md DESTINATION ${manual})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${PROJECT_SOURCE_DIR}/examples DESTINATION ${manual})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME asterism)
set(CPACK_PACKAGE_CONTACT "The Asterism project")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_PACKAGE_DESCRIPTION "Asterism loads RDF into a sharded store and compiles SPARQL queries to native
code, in one process or over MPI. This package has the command, the shared
library and its C++ headers.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_COMPRESSION_TYPE zstd)
set(CPACK_DEBIAN_PACKAGE_SECTION database)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# dpkg-shlibdeps cannot see a library that is loaded with dlopen.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libcurl4, libmpich12, libraptor2-0")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS mpich)
include(CPack)
