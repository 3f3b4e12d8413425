#include "cli/query_input.h"

#include "cli/execution_options.h"
#include "engine/parse_options.h"

namespace asterism::cli {

void QueryInput::declare(Syntax& syntax) {
  text_.declare(syntax);
  declare_execution_options(syntax, options_, deferred_);
  data_.declare_source(syntax, options_.allowed_services);
}

ReadyQuery QueryInput::prepare(const Invocation& invocation) const {
  data_.check_source();
  QueryOptions options = attended(options_, invocation.messages);
  deferred_.read_prefixes(options);
  options.base = data_.base();
  if (text_.is_on_standard_input() && data_.reads_standard_input())
    throw Error(ErrorKind::usage, "standard input cannot hold both the data and the query; use -q or -f");
  std::string text = text_.read(invocation.messages, options);
  // A typing mistake should not have to wait for a long load.
  if (!data_.names_store() || !deferred_.parameters.empty()) {
    const Query query = parse_query(text, parse_options(options));
    options.parameters = terms_of(deferred_.parameters, query.prefixes, query.base);
  }
  return {data_.open(invocation), std::move(text), std::move(options)};
}

}  // namespace asterism::cli
