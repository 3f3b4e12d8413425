#include <dlfcn.h>

#include <csignal>

/// Stands in front of METIS's function of this name, which gives SIGTERM a handler that jumps out of whatever any
/// thread is doing. It must be exported, and so cannot come from a static library.
extern "C" [[gnu::visibility("default")]] int gk_sigtrap() {
  static const auto trap = reinterpret_cast<int (*)()>(dlsym(RTLD_NEXT, "gk_sigtrap"));
  struct sigaction own{};
  sigaction(SIGTERM, nullptr, &own);
  const int trapped = trap();
  sigaction(SIGTERM, &own, nullptr);
  return trapped;
}
