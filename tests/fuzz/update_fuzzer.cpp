// The input is a request of SPARQL Update.
#include <variant>

#include "frontend/sparql/parser.h"
#include "frontend/sparql/printer.h"
#include "frontend/text/utf8.h"
#include "tests/fuzz/fuzzing.h"

namespace asterism::fuzzing {
namespace {

void check_template_node(const Node& node, const update::Modify& modify, bool is_deleted) {
  if (const auto* term = std::get_if<Term>(&node)) {
    require(utf8::find_invalid(term->text) == nullptr, "the terms of a template are UTF-8");
    require(!is_deleted || term->kind != TermKind::blank, "no blank node is deleted");
    return;
  }
  require(modify.where.has_value(), "only an operation with a WHERE clause has variables");
  require(static_cast<size_t>(std::get<Variable>(node)) < modify.where->variable_names.size(), "a variable has a name");
}

void check_modify(const update::Modify& modify) {
  for (const bool is_deleted : {true, false}) {
    for (const update::Template& part : is_deleted ? modify.deleted : modify.inserted) {
      if (part.graph) check_template_node(*part.graph, modify, is_deleted);
      for (const algebra::Triple& triple : part.triples) {
        for (const Node& node : {triple.subject, triple.predicate, triple.object})
          check_template_node(node, modify, is_deleted);
      }
    }
  }
  if (!modify.where) return;
  const std::string algebra = to_text(algebra::Pattern{modify.where->select}, *modify.where);
  require(utf8::find_invalid(algebra) == nullptr, "the terms of a WHERE clause are UTF-8");
}

}  // namespace
}  // namespace asterism::fuzzing

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace asterism;
  const std::string_view text = fuzzing::as_text(data, size);
  try {
    const bool looks_like_update = is_update(text);
    const Update request = parse_update(text, {.base = "http://example.org/a/b?c"});
    fuzzing::require(looks_like_update || request.operations.empty(), "an update is told from a query");
    for (const update::Operation& operation : request.operations) {
      if (const auto* modify = std::get_if<update::Modify>(&operation.form)) fuzzing::check_modify(*modify);
    }
  } catch (const Error& error) {
    fuzzing::require_placed_refusal(error);
  }
  return 0;
}
