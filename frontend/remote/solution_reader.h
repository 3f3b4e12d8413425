#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/term.h"

namespace asterism::remote {

/// A cell for each variable that was asked for.
using Solution = std::vector<std::optional<Term>>;

/// A term as the result formats spell it.
struct WrittenTerm {
  std::string type;  ///< `uri`, `bnode` or `literal`.
  std::string text;
  std::string datatype;
  std::string language;
};

/// Puts solutions together from their bindings.
class SolutionBuilder {
 public:
  /// Bindings of other variables than these are dropped.
  SolutionBuilder(const std::vector<std::string>& names, std::function<void(Solution&)> take)
      : names_(names), take_(std::move(take)), solution_(names.size()) {}

  void bind(std::string_view name, const WrittenTerm& term);
  void end_solution();

 private:
  const std::vector<std::string>& names_;
  std::function<void(Solution&)> take_;
  Solution solution_;
};

/// What a reader throws for a text that is not a whole result of its format.
struct MalformedResult {
  std::string reason;
};

/// Reads the result of a SELECT query as its bytes arrive, and holds no more than one solution.
class SolutionReader {
 public:
  virtual ~SolutionReader() = default;
  virtual void feed(std::string_view bytes) = 0;
  virtual void finish() = 0;
};

std::unique_ptr<SolutionReader> make_json_reader(SolutionBuilder& builder);
std::unique_ptr<SolutionReader> make_xml_reader(SolutionBuilder& builder);
std::unique_ptr<SolutionReader> make_tsv_reader(SolutionBuilder& builder);

}  // namespace asterism::remote
