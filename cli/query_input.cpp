#include "cli/query_input.h"

#include "cli/execution_options.h"
#include "frontend/sparql/parser.h"

namespace asterism::cli {

void QueryInput::declare(Syntax& syntax) {
  text_.declare(syntax);
  declare_execution_options(syntax, options_, parameters_);
  data_.declare_source(syntax);
}

ReadyQuery QueryInput::prepare(const Invocation& invocation) const {
  data_.check_source();
  QueryOptions options = attended(options_, invocation.messages);
  options.base = data_.base();
  if (text_.is_on_standard_input() && data_.reads_standard_input())
    throw Error(ErrorKind::usage, "standard input cannot hold both the data and the query; use -q or -f");
  std::string text = text_.read(invocation.messages, options);
  // A typing mistake should not have to wait for a long load.
  if (!data_.names_store() || !parameters_.empty()) {
    const Query query = parse_query(text, {options.file, options.base});
    options.parameters = terms_of(parameters_, query.prefixes, query.base);
  }
  return {data_.open(invocation), std::move(text), std::move(options)};
}

}  // namespace asterism::cli
