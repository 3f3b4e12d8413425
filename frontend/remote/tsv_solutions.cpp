// SPARQL 1.1 Query Results TSV Format.
#include <ranges>

#include "frontend/remote/solution_reader.h"
#include "frontend/sparql/grammar/productions.h"

namespace asterism::remote {
namespace {

/// The format spells terms as SPARQL does.
WrittenTerm term_in(std::string_view field) try {
  if (field.starts_with("_:")) return {"bnode", std::string(field.substr(2))};
  const sparql::QueryText source(field, "result");
  sparql::ParseState state(source);
  WrittenTerm written{"uri"};
  if (sparql::at_literal(state)) {
    Term term = sparql::literal(state);
    written = {"literal", std::move(term.text), std::move(term.datatype), std::move(term.language)};
  } else {
    written.text = sparql::iri_ref(state);
  }
  if (state.tokens.taken_end() != field.data() + field.size()) throw MalformedResult{"TSV: text follows a term"};
  return written;
} catch (const Error& error) {
  throw MalformedResult{std::string("TSV: ") + error.what()};
}

class TsvReader final : public SolutionReader {
 public:
  explicit TsvReader(SolutionBuilder& builder) : builder_(builder) {}

  void feed(std::string_view bytes) override {
    for (size_t end = bytes.find('\n'); end != std::string_view::npos; end = bytes.find('\n')) {
      line_.append(bytes.substr(0, end));
      bytes.remove_prefix(end + 1);
      if (line_.ends_with('\r')) line_.pop_back();
      names_ ? read_solution() : read_header();
      line_.clear();
    }
    line_.append(bytes);
  }

  void finish() override {
    if (!names_ || !line_.empty()) throw MalformedResult{"TSV: it ends inside a line"};
  }

 private:
  std::vector<std::string_view> fields() const {
    std::vector<std::string_view> list;
    for (const auto field : std::views::split(line_, '\t')) list.emplace_back(field.begin(), field.end());
    return list;
  }

  void read_header() {
    names_.emplace();
    for (const std::string_view field : fields()) {
      if (!field.starts_with('?') && !field.starts_with('$')) throw MalformedResult{"TSV: a column is no variable"};
      names_->emplace_back(field.substr(1));
    }
  }

  void read_solution() {
    const std::vector<std::string_view> cells = fields();
    if (std::max<size_t>(cells.size(), 1) != std::max<size_t>(names_->size(), 1))
      throw MalformedResult{"TSV: a line has more or fewer fields than the header"};
    for (size_t column = 0; column < std::min(cells.size(), names_->size()); ++column) {
      if (!cells[column].empty()) builder_.bind((*names_)[column], term_in(cells[column]));
    }
    builder_.end_solution();
  }

  SolutionBuilder& builder_;
  std::string line_;
  std::optional<std::vector<std::string>> names_;
};

}  // namespace

std::unique_ptr<SolutionReader> make_tsv_reader(SolutionBuilder& builder) {
  return std::make_unique<TsvReader>(builder);
}

}  // namespace asterism::remote
