#pragma once

#include <stdexcept>

namespace asterism::reference {

/// The query needs a function that the naive evaluator lacks, or more work than it was allowed.
class OutOfReach : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace asterism::reference
