#include "index/ids.h"

#include <array>

namespace asterism {

std::string_view permutation_name(Permutation permutation) {
  constexpr std::array<std::string_view, 7> names{"SPO", "SOP", "PSO", "OSP", "OPS", "POS", "GSPO"};
  return names[static_cast<size_t>(permutation)];
}

}  // namespace asterism
