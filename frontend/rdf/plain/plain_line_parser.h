#pragma once

#include <array>
#include <string>

#include "frontend/rdf/document.h"
#include "frontend/rdf/reader.h"

namespace asterism {

/// The fast path for ordinary, valid lines of N-Triples and N-Quads. Terms point into the line wherever they can.
/// It declines all else without a reason, and CheckedLineParser then decides.
class PlainLineParser {
 public:
  explicit PlainLineParser(const Document& document) : document_(document) {}

  /// Parses the line that starts at `at` and returns where the next starts, or null. The terms last until the next
  /// call.
  const char* parse(const char* at, const char* end, Statement& statement);

 private:
  const char* read_resource(const char* at, const char* end, TermView& term, std::string& scratch) const;

  const Document& document_;
  std::array<std::string, 5> scratch_;
};

}  // namespace asterism
