#include "cli/request_text.h"

#include <unistd.h>

#include <fmt/format.h>
#include "cli/io/figures.h"
#include "cli/io/signals.h"
#include "cli/option_values.h"
#include "frontend/sparql/query_limits.h"
#include "frontend/text/ascii.h"
#include "frontend/text/decode_text.h"
#include "frontend/text/iri.h"
#include "frontend/text/streams/decompress.h"
#include "frontend/text/streams/file_stream.h"

namespace asterism::cli {
namespace {

std::string read_whole(InputStream& input, std::string_view noun) {
  std::string bytes;
  for (size_t size = 4096; input.fill(bytes, bytes.size(), size); size *= 2) {
    if (size <= query_limits::text_bytes) continue;
    throw input.error(ErrorKind::limit,
                      fmt::format("the {} is longer than {}", noun, byte_size(query_limits::text_bytes)));
  }
  return bytes;
}

/// The parser would refuse a page too, but could not say what it is.
void refuse_other_content(std::string_view text, const InputStream& input, std::string_view noun) {
  const size_t start = text.find_first_not_of(" \t\r\n");
  if (start == std::string_view::npos) throw input.error(ErrorKind::bad_input, fmt::format("the {} is empty", noun));
  const std::string first = ascii::lower_case(text.substr(start, 14));
  if (first.starts_with("<!doctype html") || first.starts_with("<html")) {
    throw input.error(ErrorKind::bad_input,
                      "this is an HTML page, not SPARQL; a download may have saved an error page");
  }
}

}  // namespace

void RequestText::declare(Syntax& syntax) {
  syntax.add({"-q,--query", "TEXT", fmt::format("The {}. Default: standard input", noun_),
              [this](const std::string& text) { set(text); }});
  syntax.add({"-f,--file", "FILE", "A file that holds the " + noun_,
              [this](const std::string& path) { file_ = parse_path(path); }});
}

void RequestText::set(const std::string& text) {
  if (text_) throw Error(ErrorKind::usage, fmt::format("the {} is given twice", noun_));
  text_ = text;
}

bool RequestText::is_on_standard_input() const { return !text_ && (!file_ || file_ == "-" || file_ == "/dev/stdin"); }

std::string RequestText::read(Messages& messages, QueryOptions& options) const {
  if (text_ && file_) throw Error(ErrorKind::usage, fmt::format("-q and -f both give the {}; use one of them", noun_));
  if (text_) return decode_text(*text_, options.file);
  if (!is_on_standard_input()) {
    if (options.base.empty()) options.base = file_iri(*file_);
  } else if (isatty(STDIN_FILENO) != 0) {
    messages.note(fmt::format("Type the {}, then Ctrl-D on a line of its own.", noun_));
  }
  return read_sparql_file(file_.value_or("-"), noun_, &options.file);
}

std::string read_sparql_file(const std::string& path, std::string_view noun, std::string* name) {
  InputStream input = decompressed(open_file_stream(path, [](size_t) { interruption().check(); }));
  if (name != nullptr) *name = input.name();
  std::string text = decode_text(read_whole(input, noun), input.name());
  refuse_other_content(text, input, noun);
  return text;
}

}  // namespace asterism::cli
