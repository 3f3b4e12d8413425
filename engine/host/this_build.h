#pragma once

#include <string>

namespace asterism {

/// The version, and the GNU build id of the program or library that holds the engine, as in "0.1.0 (build 9f86d0...)".
/// The linker derives the id from the file's content, and stripping or installing the file keeps it.
std::string this_build();

}  // namespace asterism
