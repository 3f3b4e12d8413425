#include "cli/io/figures.h"
#include "cli/io/signals.h"
#include "cli/shell/line_source.h"
#include "frontend/sparql/query_limits.h"
#include "frontend/text/streams/file_stream.h"
#include "frontend/text/streams/transcode.h"

namespace asterism::cli {
namespace {

class ScriptReader : public LineSource {
 public:
  std::optional<std::string> read_line(bool /*continues_query*/) override {
    std::string line;
    for (std::string_view bytes; !(bytes = input_.peek(1)).empty();) {
      size_t end = bytes.find_first_of("\r\n");
      if (end != std::string_view::npos && bytes.substr(end, 2) == "\r\n") ++end;
      bytes = bytes.substr(0, end == std::string_view::npos ? end : end + 1);
      line += bytes;
      input_.skip(bytes.size());
      if (end != std::string_view::npos) break;
      if (line.size() > query_limits::text_bytes) {
        throw input_.error(ErrorKind::limit, "a line is longer than " + byte_size(query_limits::text_bytes));
      }
    }
    if (line.empty()) return std::nullopt;
    return line;
  }

  bool is_interactive() const override { return false; }

 private:
  InputStream input_ = as_utf8(open_file_stream("-", [](size_t) { interruption().check(); }));
};

}  // namespace

std::unique_ptr<LineSource> make_script_reader() { return std::make_unique<ScriptReader>(); }

}  // namespace asterism::cli
