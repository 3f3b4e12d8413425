#include "engine/update/appending.h"

#include <set>

#include <algorithm>
#include "engine/update/loading.h"

namespace asterism {
namespace {

/// Collects the statements of appended files as changes. Only one thread may add to it.
class AppendedStatements final : public StatementSink {
 public:
  explicit AppendedStatements(const Version& version) : changes_(version) {
    for (const auto& [name, iri] : version.snapshot().prefixes()) prefix_names_.insert(name);
  }

  void add(unsigned /*lane*/, const Statement& statement) override {
    const TermId subject = encode(statement.subject);
    const TermId graph = statement.graph ? encode(*statement.graph) : TermId::none;
    changes_.add({encode(statement.predicate), subject, encode(statement.object, subject), graph}, true);
  }
  void add_prefix(std::string_view name, std::string_view iri) override {
    if (prefix_names_.emplace(name).second) prefixes_.push_back({std::string(name), std::string(iri)});
  }

  void apply_to(Draft& draft, bool with_prefixes) {
    draft.apply(changes_.take(), with_prefixes ? std::move(prefixes_) : std::vector<NewPrefix>());
  }

 private:
  TermId encode(TermView term, TermId subject = TermId::none) {
    if (term.kind == TermKind::blank) term.text = label_.assign(blank_scope_).append(term.text);
    return changes_.encoder().encode(term, subject);
  }

  ChangeCollector changes_;
  std::string blank_scope_ = new_blank_scope();
  std::string label_;
  std::set<std::string> prefix_names_;
  std::vector<NewPrefix> prefixes_;
};

}  // namespace

ReadSummary append_files(Draft& draft, const std::vector<RdfSource>& sources, const LoadOptions& options) {
  AppendedStatements statements(*draft.version);
  const ReadSummary summary = read_rdf(sources, read_options(options, 1), statements);
  // Nothing removes a prefix, so those of an endless stream of requests would pile up.
  statements.apply_to(draft, std::ranges::none_of(sources, [](const RdfSource& source) { return !!source.content; }));
  return summary;
}

}  // namespace asterism
