#include "frontend/rdf/jsonld/json/json_parser.h"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include <fmt/core.h>
#include <boost/json/basic_parser_impl.hpp>

#include "frontend/rdf/chunk_output.h"
#include "frontend/rdf/jsonld/json/arena.h"
#include "frontend/rdf/jsonld/json/bracket_scanner.h"
#include "frontend/rdf/quoted_excerpt.h"
#include "frontend/rdf/read_limits.h"
#include "frontend/text/ascii.h"
#include "frontend/text/utf8.h"

namespace asterism::jsonld {

/// Takes the events of Boost's parser. They carry no places, so it follows the tokens in the text.
class TreeBuilder {
 public:
  using Code = boost::json::error_code;
  using Part = boost::json::string_view;

  static constexpr size_t max_object_size = SIZE_MAX, max_array_size = SIZE_MAX;
  static constexpr size_t max_key_size = SIZE_MAX, max_string_size = SIZE_MAX;

  void start(std::string_view text, std::span<const char* const> holes) {
    at_ = text.data();
    end_ = at_ + text.size();
    holes_ = holes;
    count_ = 0;
    next_ = {};
    arena_.clear();
    values_.clear();
    unescaped_.clear();
  }
  const Json& result() const { return values_.front(); }

  static bool on_document_begin(Code&) { return true; }
  static bool on_document_end(Code&) { return true; }
  bool on_object_begin(Code&) { return open(Json::Kind::object); }
  bool on_array_begin(Code&) { return open(Json::Kind::array); }
  bool on_object_end(size_t size, Code&) { return close(size); }
  bool on_array_end(size_t size, Code&) { return close(size); }
  bool on_key_part(Part part, size_t, Code&) { return add_part(part); }
  bool on_string_part(Part part, size_t, Code&) { return add_part(part); }
  bool on_key(Part last, size_t, Code&) {
    next_.place = go_to_token();
    next_.key = take_string(last);
    return true;
  }
  bool on_string(Part last, size_t, Code&) {
    Json& value = add(Json::Kind::string);
    value.text = take_string(last);
    return true;
  }
  static bool on_number_part(Part, Code&) { return true; }
  bool on_int64(int64_t, Part, Code&) { return add_word(Json::Kind::number); }
  bool on_uint64(uint64_t, Part, Code&) { return add_word(Json::Kind::number); }
  bool on_double(double, Part, Code&) { return add_word(Json::Kind::number); }
  bool on_bool(bool, Code&) { return add_word(Json::Kind::boolean); }
  bool on_null(Code&) { return add_word(Json::Kind::null); }
  static bool on_comment_part(Part, Code&) { return true; }
  static bool on_comment(Part, Code&) { return true; }

 private:
  const char* go_to_token() {
    while (ascii::is_space(*at_) || *at_ == ',' || *at_ == ':') ++at_;
    return at_;
  }

  Json& add(Json::Kind kind) {
    go_to_token();
    if (++count_ > rdf_limits::json_values) refuse_count();
    Json& value = values_.emplace_back(std::exchange(next_, {}));
    value.kind = kind;
    if (value.place == nullptr) value.place = at_;
    return value;
  }

  [[noreturn]] void refuse_count() const {
    throw SyntaxFault(at_, fmt::format("one item has more JSON values than the limit of {}", rdf_limits::json_values),
                      ErrorKind::limit);
  }

  bool add_word(Json::Kind kind) {
    Json& value = add(kind);
    const char* const start = std::exchange(at_, end_of_word(at_, end_));
    value.text = {start, at_};
    return true;
  }

  bool add_part(Part part) {
    unescaped_.append(part.data(), part.size());
    return true;
  }

  std::string_view take_string(Part last) {
    if (last.data() == at_ + 1) {
      at_ += last.size() + 2;
      return {last.data(), last.size()};
    }
    at_ = end_of_value(at_, end_);
    add_part(last);
    const std::string_view text = arena_.keep(unescaped_);
    unescaped_.clear();
    return text;
  }

  bool open(Json::Kind kind) {
    Json& value = add(kind);
    value.text = {at_++, 1};
    return true;
  }

  bool close(size_t size) {
    const std::span<const Json> children = std::span(values_).last(size);
    Json& value = values_[values_.size() - size - 1];
    const char* const start = &value.text.front();
    at_ = go_to_token() + 1;
    value.text = {start, at_};
    value.size = size;
    value.first_child = arena_.copy(children);
    if (!holes_.empty()) {
      const auto hole = std::ranges::lower_bound(holes_, start);
      value.has_hole = hole != holes_.end() && *hole < at_;
    }
    values_.resize(values_.size() - size);
    return true;
  }

  const char* at_ = nullptr;  ///< After the last token.
  const char* end_ = nullptr;
  std::span<const char* const> holes_;
  size_t count_ = 0;
  Json next_;                 ///< Has the key of the value that comes next.
  std::vector<Json> values_;  ///< The open arrays and objects, each followed by its children so far.
  std::string unescaped_;
  Arena arena_;
};

namespace {

/// `rest` starts where the parser stopped, and `before` ends there.
SyntaxFault explain_json_failure(const boost::json::error_code& code, std::string_view before, std::string_view rest) {
  using boost::json::error;
  const char* const place = before.data() + before.size();
  if (code == error::too_deep) {
    return {place, fmt::format("JSON is nested deeper than the limit of {}", rdf_limits::json_nesting),
            ErrorKind::limit};
  }
  const auto invalid = [&](std::string_view why) { return SyntaxFault(place, fmt::format("invalid JSON: {}", why)); };
  if (code == error::incomplete || rest.empty()) return invalid("it ends before its value is complete");
  if (std::string_view first = rest; !utf8::take(first)) return {place, utf8::explain_invalid(rest[0])};
  if (code == error::illegal_leading_surrogate || code == error::illegal_trailing_surrogate) {
    return invalid("an escape names half of a surrogate pair");
  }
  if (code && code != error::syntax) return invalid(code.message());
  if (ascii::is_line_end(rest[0])) return invalid("a string or a word is cut off by the end of its line");
  if (rest.starts_with("//") || rest.starts_with("/*")) return invalid("it allows no comments");
  const size_t last = before.find_last_not_of(" \t\r\n");
  if ((rest[0] == '}' || rest[0] == ']') && last != std::string_view::npos && before[last] == ',') {
    return invalid("it allows no comma before a closing bracket");
  }
  return invalid("unexpected " + quoted_excerpt(rest.substr(0, rest.find_first_of("\r\n"))));
}

}  // namespace

struct JsonParser::State {
  boost::json::basic_parser<TreeBuilder> parser{boost::json::parse_options{.max_depth = rdf_limits::json_nesting}};
};

JsonParser::JsonParser() : state_(std::make_unique<State>()) {}
JsonParser::~JsonParser() = default;

const Json& JsonParser::parse(std::string_view text, std::span<const char* const> holes) {
  auto& parser = state_->parser;
  parser.reset();
  parser.handler().start(text, holes);
  boost::json::error_code code;
  const size_t size = parser.write_some(false, text.data(), text.size(), code);
  if (code || size != text.size()) throw explain_json_failure(code, text.substr(0, size), text.substr(size));
  return parser.handler().result();
}

}  // namespace asterism::jsonld
