# Adds every source below the given folders to a target.
#
# The sources of one folder are compiled as one unit, which makes a cold build and clang-tidy several times
# faster, as headers are most of their work. Names in anonymous namespaces must therefore be unique in a folder.
function(asterism_sources target)
  foreach(root ${ARGN})
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${root}/*.cpp)
    foreach(source ${sources})
      cmake_path(GET source PARENT_PATH folder)
      cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
      string(MAKE_C_IDENTIFIER ${folder} group)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endforeach()
    target_sources(${target} PRIVATE ${sources})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endfunction()

# The library asterism_<name>, from the current folder.
function(asterism_library name)
  add_library(asterism_${name} STATIC)
  asterism_sources(asterism_${name} ${CMAKE_CURRENT_SOURCE_DIR})
  target_include_directories(asterism_${name} PUBLIC ${PROJECT_SOURCE_DIR})
endfunction()
