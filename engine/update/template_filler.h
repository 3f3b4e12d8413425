#pragma once

#include <map>
#include <mutex>

#include "engine/update/draft.h"
#include "frontend/sparql/update.h"

namespace asterism {

/// Fills an operation's templates in with the solutions of its WHERE clause. As the standard says, it leaves out a
/// triple with an unbound variable, or with a term where RDF allows none of its kind.
class TemplateFiller final : public ResultSink {
 public:
  TemplateFiller(const update::Modify& modify, const Version& version);

  void begin(const ResultHeader& /*header*/) override {}
  void add(const RowBlock& block) override;
  void end() override {}

  WantedChanges take() { return changes_.take(); }

 private:
  /// Where a position's term comes from.
  struct Source {
    enum class Kind : uint8_t { constant, column, blank_node };
    Kind kind = Kind::constant;
    uint64_t number = 0;  ///< An id, which is 0 for the default graph, or that of a column or of a blank node.
  };
  enum Position : uint8_t { subject, predicate, object, graph };
  struct QuadSources {
    std::array<Source, 4> positions;
    bool is_inserted = false;
  };

  static bool is_allowed(TermKind kind, Position position);
  void add_templates(const std::vector<update::Template>& templates, bool is_inserted);
  /// Nothing if no triple can come of it.
  std::optional<Source> source_of(const Node& node, Position position, const QuadSources& quad);
  bool is_valid(const QuadSources& quad, const RowBlock& block, const uint64_t* cells);
  void fill(const QuadSources& quad, const RowBlock& block, const uint64_t* cells);

  const DictionaryView& dictionary_;
  ChangeCollector changes_;
  TermEncoder& encoder_ = changes_.encoder();
  std::map<Variable, uint64_t> columns_;
  std::map<std::string_view, uint64_t> blank_nodes_;
  std::string blank_scope_;
  std::vector<QuadSources> quads_;

  std::mutex mutex_;
  uint64_t solutions_ = 0;
  std::string scratch_;
};

}  // namespace asterism
