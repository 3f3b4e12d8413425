#include <dlfcn.h>

#include <csignal>

// While it runs, METIS gives SIGTERM a handler that jumps out of whatever any thread is doing. These stand in front of
// its functions of the same names. They must be exported, and so cannot come from a static library.
namespace {

struct sigaction programs_action;
void (*metis_handler)(int) = nullptr;

}  // namespace

extern "C" [[gnu::visibility("default")]] int gk_sigtrap() {
  static const auto trap = reinterpret_cast<int (*)()>(dlsym(RTLD_NEXT, "gk_sigtrap"));
  metis_handler = reinterpret_cast<void (*)(int)>(dlsym(RTLD_NEXT, "gk_sigthrow"));
  sigaction(SIGTERM, nullptr, &programs_action);
  const int trapped = trap();
  sigaction(SIGTERM, &programs_action, nullptr);
  return trapped;
}

/// The handler, which a SIGTERM meets only in the moment before the program's own is back.
extern "C" [[gnu::visibility("default")]] void gk_sigthrow(int number) {
  if (number != SIGTERM) return metis_handler(number);
  sigaction(SIGTERM, &programs_action, nullptr);
  raise(SIGTERM);
}
