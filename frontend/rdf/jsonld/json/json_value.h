#pragma once

#include <cstdint>
#include <exception>
#include <span>
#include <string_view>

namespace asterism::jsonld {

/// Thrown where the content of a hole is needed at once, and so cannot be read item by item.
struct HoleIsNeeded : std::exception {};

/// A parsed JSON value. It points into the text and into the parser that made it.
///
/// A *hole* is a large array whose items were left out of the text, to be read later.
struct Json {
  enum class Kind : uint8_t { null, boolean, number, string, array, object };

  Kind kind = Kind::null;
  bool has_hole = false;  ///< Whether it is a hole, or an object with one below it.
  uint32_t size = 0;
  const Json* first_child = nullptr;
  std::string_view key;         ///< If it is a member of an object.
  std::string_view text;        ///< A string without its escapes, and any other value as it is written.
  const char* place = nullptr;  ///< Where it starts in the text, with its key. No two values share one.

  bool is_null() const { return kind == Kind::null; }
  bool is_boolean() const { return kind == Kind::boolean; }
  bool is_string() const { return kind == Kind::string; }
  bool is_array() const { return kind == Kind::array; }
  bool is_object() const { return kind == Kind::object; }
  bool is_hole() const { return has_hole && is_array(); }
  bool is_true() const { return is_boolean() && text == "true"; }

  /// The items of an array, or the members of an object as they are written.
  std::span<const Json> children() const {
    if (is_hole()) throw HoleIsNeeded();
    return {first_child, size};
  }

  /// JSON-LD lets one value stand for an array of it.
  std::span<const Json> as_items() const { return is_array() ? children() : std::span(this, 1); }

  /// An object's last member of that name, or null.
  const Json* find(std::string_view name) const {
    for (uint32_t i = is_object() ? size : 0; i-- > 0;) {
      if (first_child[i].key == name) return &first_child[i];
    }
    return nullptr;
  }
};

}  // namespace asterism::jsonld
