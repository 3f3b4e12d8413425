#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "frontend/rdf/chunk_output.h"
#include "frontend/rdf/jsonld/context/keywords.h"

namespace asterism::jsonld {

/// A fault in a context. Like a bad directive of Turtle, it is never skipped.
struct ContextFault : SyntaxFault {
  using SyntaxFault::SyntaxFault;
};

/// The `@context` of a term's definition, which is processed where the term is used.
struct ScopedContext {
  std::string json;  ///< In canonical form.
  std::string base_url;
};

struct TermDefinition {
  /// What the term stands for and how its values are read. A protected term may be defined again only with the same.
  struct Meaning {
    std::string iri;  ///< Or a keyword, or a blank node identifier. Empty for a term that is mapped to null.
    std::string type;
    /// Each is absent where the context's default holds, and empty for null.
    std::optional<std::string> language, direction;
    std::string index, nest;
    KeywordSet containers;
    bool is_prefix = false;
    bool is_reverse = false;

    bool operator==(const Meaning&) const = default;
  };

  Meaning meaning;
  std::shared_ptr<const ScopedContext> context;
  bool is_protected = false;
  // These follow from the meaning, and save time wherever the term is used.
  Keyword keyword = Keyword::not_a_keyword;
  Keyword type_keyword = Keyword::not_a_keyword;
  bool is_valid_predicate = false;
};

/// Against what a text that is no IRI by itself is expanded.
struct RelativeTo {
  bool vocabulary = false;  ///< Terms, and `@vocab`.
  bool base = false;
};

struct TextHash {
  using is_transparent = void;
  size_t operator()(std::string_view text) const { return std::hash<std::string_view>()(text); }
};

struct Context;
using ContextPointer = std::shared_ptr<const Context>;

/// The standard's active context. It holds only the terms in which it differs from its parent, so a small context on
/// top of a large one is cheap. It never changes once it is complete.
struct Context : std::enable_shared_from_this<Context> {
  struct Defaults {
    std::string base;  ///< Empty if there is none.
    std::optional<std::string> vocabulary;
    std::string language, direction;
  };

  Defaults defaults;
  /// An entry without a definition hides that of the parent.
  std::unordered_map<std::string, std::optional<TermDefinition>, TextHash, std::equal_to<>> terms;
  ContextPointer parent;
  ContextPointer previous;  ///< If set, it holds again in the next node object.
  size_t depth = 0;         ///< The number of contexts that it rests on.
  size_t bytes = 0;         ///< About its memory and theirs.

  const TermDefinition* find(std::string_view term) const;
  void for_each_term(const std::function<void(const std::string& term, const TermDefinition&)>& visit) const;

  /// The standard's IRI expansion, which may also give a keyword, or nothing for null. The result is a view of the
  /// text, of a definition or of `scratch`.
  std::optional<std::string_view> expand_iri(std::string_view text, RelativeTo relative, std::string& scratch) const;
};

/// What stands before the colon of a compact IRI. Empty if the text cannot be one.
std::string_view prefix_of(std::string_view text);

inline bool is_blank_identifier(std::string_view text) { return text.starts_with("_:"); }

/// Whether the text is an absolute IRI that RDF can hold.
bool is_well_formed_iri(std::string_view text);

}  // namespace asterism::jsonld
