#include "frontend/rdf/jsonld/large_object.h"

#include <vector>

#include <fmt/core.h>

#include "frontend/rdf/jsonld/expansion/expander.h"
#include "frontend/rdf/read_limits.h"

namespace asterism::jsonld {

SyntaxFault item_too_long(const char* place) {
  return {place,
          fmt::format("an item of JSON-LD is longer than the limit of {} MiB", rdf_limits::statement_bytes >> 20),
          ErrorKind::limit};
}

std::optional<LargeObject> expand_skeleton(const Skeleton& skeleton, const ArrayScope* scope, FileState& file,
                                           unsigned lane, const std::function<void(const Json&)>& on_parsed) {
  const std::string& text = skeleton.text;
  if (skeleton.holes.empty()) return std::nullopt;
  std::vector<const char*> holes;
  holes.reserve(skeleton.holes.size());
  for (const Skeleton::Hole& hole : skeleton.holes) holes.push_back(&text[hole.position]);
  LargeObject object{.findings = std::make_shared<Findings>(nullptr, file.options.skip_invalid)};
  const auto offset_of = [&](const char* place) { return skeleton.offset_of(place); };
  try {
    if (text.size() > rdf_limits::statement_bytes) throw item_too_long(text.data());
    JsonParser parser;
    const Json& json = parser.parse(text, holes);
    on_parsed(json);
    if (scope != nullptr)
      Expander(*file.document, file.caches[lane], offset_of, *object.findings).expand_item(json, *scope);
    object.events.emplace(offset_of(text.data() + text.size()), LargeObject::End());
  } catch (const HoleIsNeeded&) {
    return std::nullopt;
  } catch (const SyntaxFault& fault) {
    // It is added first, and so comes before a hole at whose bracket it is placed.
    object.events.emplace(offset_of(fault.place), fault);
  }
  for (const Remark& remark : object.findings->remarks()) object.events.emplace(offset_of(remark.place), remark);
  for (const Skeleton::Hole& hole : skeleton.holes) {
    object.events.emplace(hole.start, LargeObject::Hole{object.findings->scope_of(&text[hole.position]), hole.end});
  }
  return object;
}

}  // namespace asterism::jsonld
