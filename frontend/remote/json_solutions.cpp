// SPARQL 1.1 Query Results JSON Format.
#include <array>

#include <boost/json/basic_parser_impl.hpp>

#include "frontend/remote/solution_reader.h"

namespace asterism::remote {
namespace {

/// Follows the way down `{"results": {"bindings": [{"x": {"value": ...}}]}}`, and passes over all else.
class JsonEvents {
 public:
  using Text = boost::json::string_view;
  using Code = boost::json::error_code;
  static constexpr size_t max_object_size = SIZE_MAX;
  static constexpr size_t max_array_size = SIZE_MAX;
  static constexpr size_t max_key_size = SIZE_MAX;
  static constexpr size_t max_string_size = SIZE_MAX;

  explicit JsonEvents(SolutionBuilder& builder) : builder_(builder) {}
  bool has_bindings() const { return has_bindings_; }

  bool on_object_begin(Code& /*error*/) {
    if (is_at(Level::term)) term_.type = "triple";
    if (is_at(Level::solution)) {
      term_ = {};
      has_value_ = false;
    }
    return open(!is_at(Level::results) && !is_at(Level::term) && (!is_at(Level::document) || key_ == "results"));
  }
  bool on_array_begin(Code& /*error*/) {
    require_outside_bindings();
    const bool is_bindings = is_at(Level::results) && key_ == "bindings";
    has_bindings_ |= is_bindings;
    return open(is_bindings);
  }
  bool on_object_end(size_t /*members*/, Code& /*error*/) {
    if (is_at(Level::term)) {
      if (!has_value_ && term_.type != "triple") throw MalformedResult{"a term has no value"};
      builder_.bind(variable_, term_);
    }
    if (is_at(Level::solution)) builder_.end_solution();
    return close();
  }
  bool on_array_end(size_t /*elements*/, Code& /*error*/) { return close(); }

  bool on_key_part(Text part, size_t /*total*/, Code& /*error*/) { return keep(part); }
  bool on_key(Text part, size_t /*total*/, Code& /*error*/) {
    keep(part);
    (is_at(Level::solution) ? variable_ : key_) = std::exchange(text_, {});
    return true;
  }
  bool on_string_part(Text part, size_t /*total*/, Code& /*error*/) { return keep(part); }
  bool on_string(Text part, size_t /*total*/, Code& /*error*/) {
    keep(part);
    std::string text = std::exchange(text_, {});
    if (!is_at(Level::term)) return require_outside_bindings();
    has_value_ |= key_ == "value";
    if (std::string* field = field_of_term()) *field = std::move(text);
    return true;
  }

  bool on_int64(int64_t /*value*/, Text /*text*/, Code& /*error*/) const { return require_outside_bindings(); }
  bool on_uint64(uint64_t /*value*/, Text /*text*/, Code& /*error*/) const { return require_outside_bindings(); }
  bool on_double(double /*value*/, Text /*text*/, Code& /*error*/) const { return require_outside_bindings(); }
  bool on_bool(bool /*value*/, Code& /*error*/) const { return require_outside_bindings(); }
  /// Some endpoints write an unbound variable so.
  bool on_null(Code& /*error*/) const { return is_at(Level::solution) || require_outside_bindings(); }
  static bool on_number_part(Text /*part*/, Code& /*error*/) { return true; }
  static bool on_comment_part(Text /*part*/, Code& /*error*/) { return true; }
  static bool on_comment(Text /*part*/, Code& /*error*/) { return true; }
  static bool on_document_begin(Code& /*error*/) { return true; }
  static bool on_document_end(Code& /*error*/) { return true; }

 private:
  enum class Level : uint8_t { outside, document, results, bindings, solution, term };

  bool is_at(Level level) const { return skipped_depth_ == 0 && depth_ == static_cast<size_t>(level); }
  bool open(bool is_on_the_way) {
    ++(is_on_the_way && skipped_depth_ == 0 ? depth_ : skipped_depth_);
    return true;
  }
  bool close() {
    --(skipped_depth_ == 0 ? depth_ : skipped_depth_);
    return true;
  }
  bool keep(Text part) {
    text_.append(part.data(), part.size());
    return true;
  }
  bool require_outside_bindings() const {
    if (is_at(Level::bindings) || is_at(Level::solution)) throw MalformedResult{"a solution or a term is no object"};
    return true;
  }
  std::string* field_of_term() {
    if (key_ == "type") return &term_.type;
    if (key_ == "value") return &term_.text;
    if (key_ == "datatype") return &term_.datatype;
    return key_ == "xml:lang" ? &term_.language : nullptr;
  }

  SolutionBuilder& builder_;
  size_t depth_ = 0;          ///< The Level of the innermost value that is on the way.
  size_t skipped_depth_ = 0;  ///< The values that are open inside it and of no interest.
  std::string text_;
  std::string key_;
  std::string variable_;
  WrittenTerm term_;
  bool has_value_ = false;
  bool has_bindings_ = false;
};

class JsonReader final : public SolutionReader {
 public:
  explicit JsonReader(SolutionBuilder& builder) : parser_(boost::json::parse_options{}, builder) {}

  void feed(std::string_view bytes) override {
    if (!parser_.done()) bytes.remove_prefix(parse(bytes, true));
    if (bytes.find_first_not_of(" \t\r\n") != std::string_view::npos) throw MalformedResult{"text follows the JSON"};
  }

  void finish() override {
    if (!parser_.done()) parse("", false);
    if (!parser_.handler().has_bindings()) throw MalformedResult{"the JSON has no results.bindings"};
  }

 private:
  size_t parse(std::string_view bytes, bool more) {
    boost::json::error_code error;
    const size_t used = parser_.write_some(more, bytes.data(), bytes.size(), error);
    if (error) throw MalformedResult{"JSON: " + error.message()};
    return used;
  }

  boost::json::basic_parser<JsonEvents> parser_;
};

}  // namespace

std::unique_ptr<SolutionReader> make_json_reader(SolutionBuilder& builder) {
  return std::make_unique<JsonReader>(builder);
}

}  // namespace asterism::remote
