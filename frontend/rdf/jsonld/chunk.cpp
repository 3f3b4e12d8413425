#include "frontend/rdf/jsonld/chunk.h"

#include "frontend/overloaded.h"
#include "frontend/rdf/jsonld/expansion/expander.h"

namespace asterism::jsonld {

void Chunk::parse(ChunkOutput& output) const {
  JsonParser parser;
  Findings findings(&output, output.skips_invalid());
  Expander expander(
      *file->document, file->caches[lane], [this](const char* place) { return offset_of(place); }, findings);
  const auto read = [&](const Item& item) {
    const Json* json = item.is_delimited ? nullptr : &parser.parse(item.text);
    findings.all_or_nothing([&] {
      if (json == nullptr) json = &parser.parse(item.text);
      if (item.scope == file->top_level && !json->is_object()) {
        throw SyntaxFault(json->place, "a JSON-LD document is an object or an array");
      }
      if (item.scope) expander.expand_item(*json, *item.scope);
    });
    findings.pass_statements_to(output);
  };
  for (const Step& step : steps) {
    std::visit(Overloaded{read, [&](const Remark& remark) { remark.report(output); },
                          [&](const std::shared_ptr<Findings>& held) { held->pass_statements_to(output); }},
               step);
  }
  if (fault) throw SyntaxFault(*fault);
}

}  // namespace asterism::jsonld
