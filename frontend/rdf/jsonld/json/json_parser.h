#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "frontend/rdf/jsonld/json/json_value.h"

namespace asterism::jsonld {

/// Parses with Boost.JSON. Unlike that library's own values, these know their places and keep numbers as written.
class JsonParser {
 public:
  JsonParser();
  JsonParser(const JsonParser&) = delete;
  JsonParser& operator=(const JsonParser&) = delete;
  ~JsonParser();

  /// The value lasts until the next call. Throws a SyntaxFault unless the text is one JSON value. `holes` has the
  /// places, in order, of the empty arrays that stand for holes.
  const Json& parse(std::string_view text, std::span<const char* const> holes = {});

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace asterism::jsonld
