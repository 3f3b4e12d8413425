#include "frontend/rdf/xml/raptor_library.h"

#include <dlfcn.h>

#include <fmt/core.h>

#include "frontend/error.h"

namespace asterism {

RaptorLibrary& RaptorLibrary::instance() {
  static RaptorLibrary library;
  return library;
}

RaptorLibrary::RaptorLibrary() {
  const decltype(&raptor_new_world_internal) new_world = find("raptor_new_world_internal");
  const decltype(&raptor_world_set_flag) set_flag = find("raptor_world_set_flag");
  const decltype(&raptor_world_open) open_world = find("raptor_world_open");
  world = new_world(RAPTOR_VERSION);
  if (world == nullptr || set_flag(world, RAPTOR_WORLD_FLAG_WWW_SKIP_INIT_FINISH, 1) != 0 ||
      set_flag(world, RAPTOR_WORLD_FLAG_URI_INTERNING, 0) != 0 || open_world(world) != 0) {
    throw Error(ErrorKind::internal, "raptor2 could not be started");
  }
}

void* RaptorLibrary::load() {
  void* const handle = dlopen("libraptor2.so.0", RTLD_LAZY | RTLD_LOCAL);
  if (handle == nullptr) {
    throw Error(ErrorKind::io, fmt::format("reading RDF/XML needs the package libraptor2-0: {}", dlerror()));
  }
  return handle;
}

RaptorLibrary::Symbol RaptorLibrary::find(const char* name) const {
  void* const address = dlsym(handle_, name);
  if (address == nullptr) throw Error(ErrorKind::io, fmt::format("the installed raptor2 lacks {}", name));
  return {address};
}

}  // namespace asterism
