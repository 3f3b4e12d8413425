#pragma once

#include <cstdint>

namespace asterism {

enum class Dialect : uint8_t {
  standard,
  wikidata,  ///< Has Wikidata's prefixes and its label service, and ignores `hint:` patterns.
};

}  // namespace asterism
