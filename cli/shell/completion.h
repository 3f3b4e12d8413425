#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cli/shell/data_vocabulary.h"

namespace asterism::cli {

using NamedPrefix = std::pair<std::string, std::string>;

struct Completions {
  struct Offer {
    std::string text;
    std::optional<NamedPrefix> missing_prefix;  ///< That the text needs, and nobody has declared.
  };

  std::string word;           ///< The end of the text before the cursor, which an offer replaces.
  std::vector<Offer> offers;  ///< The likeliest first.
};

/// Offers keywords, variables, prefixes and the data's properties and classes. `vocabulary` is called only if needed.
Completions complete(std::string_view before_cursor, std::string_view after_cursor, std::vector<NamedPrefix> declared,
                     const std::function<const DataVocabulary&()>& vocabulary);

}  // namespace asterism::cli
