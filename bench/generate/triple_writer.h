#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <utility>

namespace asterism::generate {

/// Collects N-Triples lines and passes them on in large pieces. Nothing that it is given may need escaping.
class TripleWriter {
 public:
  using Output = std::function<void(std::string_view lines)>;

  explicit TripleWriter(Output output) : output_(std::move(output)) {}

  void link(std::string_view subject, std::string_view property, std::string_view object) {
    line(subject, property, "> <", object, "> .\n");
  }
  void text(std::string_view subject, std::string_view property, std::string_view text) {
    line(subject, property, "> \"", text, "\" .\n");
  }

  /// Call at the end.
  void flush() {
    output_(lines_);
    lines_.clear();
  }

 private:
  static constexpr size_t piece_size = 1 << 16;

  void line(std::string_view subject, std::string_view property, std::string_view open, std::string_view object,
            std::string_view close) {
    lines_.append("<").append(subject).append("> <").append(property).append(open).append(object).append(close);
    if (lines_.size() >= piece_size) flush();
  }

  Output output_;
  std::string lines_;
};

}  // namespace asterism::generate
