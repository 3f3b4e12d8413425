# libasterism.so with its headers and its CMake package. It holds the whole engine, so that a program which uses it
# needs no other development package.
include(CMakePackageConfigHelpers)

set(public_include ${PROJECT_BINARY_DIR}/include)

# Copies the headers, and all that they include, to below asterism/ and makes them include each other from there.
function(asterism_publish_headers)
  set(pending ${ARGN})
  set(published "")
  while(pending)
    list(POP_FRONT pending header)
    if(header IN_LIST published)
      continue()
    endif()
    list(APPEND published ${header})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${header})
    file(READ ${PROJECT_SOURCE_DIR}/${header} text)
    string(REGEX MATCHALL "#include \"[^\"]+\"" includes "${text}")
    list(TRANSFORM includes REPLACE "#include \"(.+)\"" "\\1")
    list(APPEND pending ${includes})
    string(REGEX REPLACE "#include \"([^\"]+)\"" "#include <asterism/\\1>" text "${text}")
    file(CONFIGURE OUTPUT ${public_include}/asterism/${header} CONTENT "@text@" @ONLY)
    cmake_path(GET header PARENT_PATH folder)
    install(FILES ${public_include}/asterism/${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/asterism/${folder})
  endwhile()
endfunction()

asterism_publish_headers(engine/engine.h engine/labels.h engine/interchange.h frontend/results/result_writer.h)
configure_file(asterism.h ${public_include}/asterism/asterism.h COPYONLY)
install(FILES asterism.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/asterism)

# A hidden symbol cannot be exported later. exports.map hides all but the public ones again.
set_target_properties(asterism_engine PROPERTIES CXX_VISIBILITY_PRESET default VISIBILITY_INLINES_HIDDEN ON)

add_library(asterism_shared SHARED $<TARGET_OBJECTS:asterism_engine> $<TARGET_OBJECTS:asterism_frontend>)
target_link_libraries(asterism_shared PRIVATE asterism_engine)
target_compile_features(asterism_shared INTERFACE cxx_std_20)
target_include_directories(asterism_shared INTERFACE
  $<BUILD_INTERFACE:${public_include}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_options(asterism_shared PRIVATE
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map LINKER:--no-undefined LINKER:--gc-sections)
set_target_properties(asterism_shared PROPERTIES
  OUTPUT_NAME asterism EXPORT_NAME asterism LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Asterism)
install(TARGETS asterism_shared EXPORT Asterism)
install(EXPORT Asterism NAMESPACE Asterism:: FILE AsterismConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(AsterismConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/AsterismConfigVersion.cmake DESTINATION ${package_folder})
