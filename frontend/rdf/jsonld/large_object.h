#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <variant>

#include "frontend/rdf/jsonld/expansion/findings.h"
#include "frontend/rdf/jsonld/file_state.h"
#include "frontend/rdf/jsonld/skeleton.h"

namespace asterism::jsonld {

/// What came of expanding a skeleton. The reader then passes over the object's text, and acts on each event when it
/// gets to its offset, so messages have their lines and come in order.
struct LargeObject {
  struct Hole {
    std::shared_ptr<const ArrayScope> scope;  ///< Without one, its items are only checked to be JSON.
    uint64_t end = 0;
  };
  struct End {};
  /// The pointers to places in these have no meaning.
  using Event = std::variant<Remark, SyntaxFault, Hole, End>;

  std::shared_ptr<Findings> findings;     ///< Holds the skeleton's own statements.
  std::multimap<uint64_t, Event> events;  ///< By their offsets. One is an End or a fault.
};

/// Nothing if the object must be read whole: it has no hole, or one is part of a list, a map, a literal or a context.
/// `scope` may be null, as a Hole's. `on_parsed` sees the skeleton's JSON.
std::optional<LargeObject> expand_skeleton(const Skeleton& skeleton, const ArrayScope* scope, FileState& file,
                                           unsigned lane, const std::function<void(const Json&)>& on_parsed);

SyntaxFault item_too_long(const char* place);

}  // namespace asterism::jsonld
