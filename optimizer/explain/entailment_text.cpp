#include "optimizer/explain/entailment_text.h"

#include <fmt/core.h>

#include "frontend/sparql/printer.h"

namespace asterism {

std::string entailment_text(const EntailmentNote& note, const Query& names) {
  constexpr size_t most_listed = 10;
  const auto text_of = [&](const Slot& slot) {
    return variable_of(slot) != nullptr ? to_text(*variable_of(slot), names)
                                        : to_text(*std::get<Constant>(slot).term, names);
  };
  const auto* path = std::get_if<algebra::Path>(&note.predicate);
  std::string text = fmt::format("RDFS adds to {} {} {} {}", text_of(note.subject),
                                 path != nullptr ? to_text(*path, names) : text_of(std::get<Slot>(note.predicate)),
                                 text_of(note.object), note.addition);
  for (size_t i = 0; i < std::min(note.properties.size(), most_listed); ++i)
    text += (i == 0 ? " " : ", ") + to_text(note.properties[i], names);
  if (note.properties.size() > most_listed) text += fmt::format(" and {} more", note.properties.size() - most_listed);
  return text;
}

}  // namespace asterism
