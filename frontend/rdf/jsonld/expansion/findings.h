#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/rdf/chunk_output.h"
#include "frontend/rdf/jsonld/expansion/target.h"

namespace asterism::jsonld {

/// A warning or a fault that has yet to reach a ChunkOutput.
struct Remark {
  const char* place = nullptr;
  std::optional<Leniency> leniency;  ///< Without one, an item was skipped.
  std::string text;                  ///< The leniency's subject, or the fault's message.

  void report(ChunkOutput& output) const {
    leniency ? output.tolerate(*leniency, place, text) : output.skip({place, text});
  }
};

/// Takes what expansion finds. Statements are held back for as long as their item may yet be skipped.
class Findings {
 public:
  /// Without an output, everything is held.
  Findings(ChunkOutput* output, bool skips_invalid) : output_(output), skips_invalid_(skips_invalid) {}

  void add(Statement& statement) {
    if (output_ != nullptr && !skips_invalid_) return output_->add(statement);
    held_.push_back({Term::copy_of(statement.subject), Term::copy_of(statement.predicate),
                     Term::copy_of(statement.object),
                     statement.graph ? std::optional(Term::copy_of(*statement.graph)) : std::nullopt});
  }

  void tolerate(Leniency leniency, const Json& at, std::string_view subject = {}) {
    if (output_ != nullptr) return output_->tolerate(leniency, at.place, subject);
    remarks_.push_back({at.place, leniency, std::string(subject)});
  }

  /// Runs `read`. If that throws a fault which may be skipped, it is reported, and the statements found are dropped.
  template <class Read>
  void all_or_nothing(Read read) {
    const size_t held_before = held_.size();
    try {
      read();
    } catch (const ContextFault&) {
      throw;
    } catch (const SyntaxFault& fault) {
      if (!skips_invalid_ || fault.kind != ErrorKind::bad_input) throw;
      held_.resize(held_before);
      note_skipped(fault);
    }
  }

  void add_hole(const Json& hole, const Context& context, const Target& target) {
    scopes_[&hole.text.front()] = std::make_shared<const ArrayScope>(context.shared_from_this(), target);
  }

  void pass_statements_to(ChunkOutput& output) {
    for (const auto& [subject, predicate, object, graph] : held_) {
      Statement statement{subject.view(), predicate.view(), object.view()};
      if (graph) statement.graph = graph->view();
      output.add(statement);
    }
    held_.clear();
  }

  const std::vector<Remark>& remarks() const { return remarks_; }
  /// Of the hole whose bracket is there. Null if its items have no meaning, as under an undefined key.
  std::shared_ptr<const ArrayScope> scope_of(const char* hole) const {
    const auto found = scopes_.find(hole);
    return found != scopes_.end() ? found->second : nullptr;
  }

 private:
  struct HeldStatement {
    Term subject, predicate, object;
    std::optional<Term> graph;
  };

  [[gnu::noinline]] void note_skipped(const SyntaxFault& fault) {
    if (output_ != nullptr) return output_->skip(fault);
    remarks_.push_back({fault.place, std::nullopt, fault.what()});
  }

  ChunkOutput* output_;
  bool skips_invalid_;
  std::vector<HeldStatement> held_;
  std::vector<Remark> remarks_;
  std::map<const char*, std::shared_ptr<const ArrayScope>> scopes_;
};

}  // namespace asterism::jsonld
