#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace asterism {

/// Finds references to undeclared entities. In a document with an external DTD or a parameter entity, expat drops
/// those from an attribute's value without a word.
class EntityReferences {
 public:
  void declare(std::string_view name, std::string_view value) { unchecked_.emplace(name, value); }

  /// In the markup, or in an entity that it leads to.
  std::optional<std::string> first_undeclared(std::string_view markup) {
    for (std::vector<std::string> texts{std::string(markup)}; !texts.empty();) {
      const std::string text = std::move(texts.back());
      texts.pop_back();
      for (size_t at = text.find('&'); at != std::string::npos; at = text.find('&', at + 1)) {
        std::string name = text.substr(at + 1, text.find(';', at) - at - 1);
        if (name.starts_with('#')) continue;
        const auto found = unchecked_.find(name);
        if (found == unchecked_.end()) return name;
        texts.push_back(std::exchange(found->second, {}));
      }
    }
    return std::nullopt;
  }

 private:
  /// An entity's value, until it has been checked.
  std::map<std::string, std::string> unchecked_{{"amp", ""}, {"apos", ""}, {"gt", ""}, {"lt", ""}, {"quot", ""}};
};

}  // namespace asterism
