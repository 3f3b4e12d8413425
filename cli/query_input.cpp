#include "cli/query_input.h"

#include <unistd.h>

#include "cli/execution_options.h"
#include "cli/io/figures.h"
#include "cli/io/signals.h"
#include "cli/option_values.h"
#include "frontend/sparql/parser.h"
#include "frontend/sparql/query_limits.h"
#include "frontend/text/ascii.h"
#include "frontend/text/decode_text.h"
#include "frontend/text/iri.h"
#include "frontend/text/streams/decompress.h"
#include "frontend/text/streams/file_stream.h"

namespace asterism::cli {
namespace {

std::string read_whole(InputStream& input) {
  std::string bytes;
  for (size_t size = 4096; input.fill(bytes, bytes.size(), size); size *= 2) {
    if (size <= query_limits::text_bytes) continue;
    throw input.error(ErrorKind::limit, "the query is longer than " + byte_size(query_limits::text_bytes));
  }
  return bytes;
}

/// The parser would refuse these too, but could not say what they are.
void refuse_other_content(std::string_view text, const InputStream& input) {
  const size_t start = text.find_first_not_of(" \t\r\n");
  if (start == std::string_view::npos) throw input.error(ErrorKind::bad_input, "the query is empty");
  const std::string first = ascii::lower_case(text.substr(start, 14));
  if (first.starts_with("<!doctype html") || first.starts_with("<html")) {
    throw input.error(ErrorKind::bad_input,
                      "this is an HTML page, not a query; a download may have saved an error page");
  }
}

}  // namespace

void QueryInput::declare(Syntax& syntax) {
  syntax.add(
      {"-q,--query", "TEXT", "The query. Default: standard input", [this](const std::string& text) { text_ = text; }});
  syntax.add({"-f,--file", "FILE", "A file that holds the query",
              [this](const std::string& path) { file_ = parse_path(path); }});
  declare_execution_options(syntax, options_, parameters_);
  data_.declare_source(syntax);
}

std::string QueryInput::read_query(Messages& messages, QueryOptions& options) const {
  if (text_ && file_) throw Error(ErrorKind::usage, "-q and -f both give a query; use one of them");
  if (text_) return decode_text(*text_, options.file);
  const std::string path = file_.value_or("-");
  if (path == "-" || path == "/dev/stdin") {
    if (data_.reads_standard_input()) {
      throw Error(ErrorKind::usage, "standard input cannot hold both the data and the query; use -q or -f");
    }
    if (isatty(STDIN_FILENO) != 0) messages.note("Type the query, then Ctrl-D on a line of its own.");
  } else if (options.base.empty()) {
    options.base = file_iri(path);
  }
  InputStream input = decompressed(open_file_stream(path, [](size_t) { interruption().check(); }));
  options.file = input.name();
  std::string text = decode_text(read_whole(input), options.file);
  refuse_other_content(text, input);
  return text;
}

ReadyQuery QueryInput::prepare(const Invocation& invocation) const {
  data_.check_source();
  QueryOptions options = attended(options_, invocation.messages);
  options.base = data_.base();
  std::string text = read_query(invocation.messages, options);
  // A typing mistake should not have to wait for a long load.
  if (!data_.names_store() || !parameters_.empty()) {
    const Query query = parse_query(text, {options.file, options.base});
    options.parameters = terms_of(parameters_, query.prefixes, query.base);
  }
  return {data_.open(invocation), std::move(text), std::move(options)};
}

}  // namespace asterism::cli
