#pragma once

#include "frontend/rdf/splitter.h"

namespace asterism {

/// Cuts N-Triples and N-Quads between lines.
class LineSplitter : public Splitter {
 public:
  Cut cut(std::string_view text, bool is_last) override;
};

}  // namespace asterism
