#include "frontend/rdf/xml/rdfxml_reader.h"

#include <algorithm>
#include <string>

#include "frontend/rdf/xml/raptor_parser.h"
#include "frontend/rdf/xml/xml_guard.h"
#include "frontend/text/text_cursor.h"

namespace asterism {
namespace {

constexpr size_t xml_block_size = size_t{256} << 10;

/// The end of what has been read, from which an error's line is quoted.
class RecentLines {
 public:
  void append(std::string_view block) {
    if (text_.size() > xml_block_size) {
      size_t dropped = text_.size() - xml_block_size / 16;
      if (text_[dropped - 1] == '\r' && text_[dropped] == '\n') ++dropped;
      first_line_ += count_line_ends(std::string_view(text_).substr(0, dropped));
      text_.erase(0, dropped);
      starts_whole_ = false;
    }
    text_ += block;
  }

  /// Adds the file and the line's text. Where the column is not known, it points at the start of that text.
  Error complete(const Error& error, const std::string& file) const {
    TextLocation location = *error.location();
    location.file = file;
    if (location.line > first_line_ || (location.line == first_line_ && starts_whole_)) {
      size_t start = 0;
      for (uint64_t line = first_line_; line < location.line && start < text_.size(); ++line) {
        start = std::min(text_.find_first_of("\r\n", start), text_.size() - 1);
        start += text_.compare(start, 2, "\r\n") == 0 ? 2 : 1;
      }
      const std::string_view rest = std::string_view(text_).substr(start);
      location.line_text = TextCursor(rest).locate(&text_[start]).line_text;
      if (location.column == 0) location.column = location.line_text.find_first_not_of(" \t") + 1;
      if (location.column > location.line_text.size() + 1) location.line_text.clear();
    }
    return {error.kind(), error.what(), std::move(location)};
  }

 private:
  std::string text_;
  uint64_t first_line_ = 1;
  bool starts_whole_ = true;
};

}  // namespace

uint64_t read_rdfxml(const Document& document, InputStream& input, const ReadOptions& options, StatementSink& sink,
                     unsigned lane, const WarningHandler& warn) {
  RecentLines lines;
  const auto warn_in_file = [&](const Error& warning) { warn(lines.complete(warning, document.name)); };
  RaptorParser parser(document, options, sink, lane, warn_in_file);
  XmlGuard guard(document.base, options.strict, warn_in_file, [&](std::string_view bytes) { parser.feed(bytes); });
  std::string block;
  for (bool is_last = false; !is_last;) {
    if (options.stop != nullptr) options.stop->check();
    is_last = !input.fill(block, 0, xml_block_size);
    lines.append(block);
    std::optional<Error> fault = guard.feed(block, is_last);
    if (!fault && is_last) parser.feed("");
    if (!fault) fault = parser.fault();
    if (fault) throw lines.complete(*fault, document.name);
  }
  return parser.statements();
}

}  // namespace asterism
