#pragma once

#include <string>

#include "frontend/term.h"

namespace asterism {

/// Appends the term as N-Triples writes it. The text holds no tab, line end or other ASCII control character.
void append_ntriples(std::string& out, TermView term);

inline std::string to_ntriples(TermView term) {
  std::string out;
  append_ntriples(out, term);
  return out;
}

}  // namespace asterism
