#pragma once

namespace asterism::entry {

/// An entry point, and the name by which IR declares it.
struct Symbol {
  const char* name;
  const void* address;
};

template <class Function>
Symbol symbol(const char* name, Function* function) {
  return {name, reinterpret_cast<const void*>(function)};
}

}  // namespace asterism::entry
