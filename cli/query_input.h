#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/command.h"
#include "cli/data_options.h"
#include "cli/execution_options.h"
#include "cli/request_text.h"

namespace asterism::cli {

/// A query that is ready to run, and its data.
struct ReadyQuery {
  Database database;
  std::string text;
  QueryOptions options;
};

/// What `query` and `explain` share: a source, one query from `-q`, `-f` or standard input, and how to run it.
class QueryInput {
 public:
  void declare(Syntax& syntax);
  ReadyQuery prepare(const Invocation& invocation) const;

 private:
  DataOptions data_;
  RequestText text_{"query"};
  QueryOptions options_;
  DeferredOptions deferred_;
};

}  // namespace asterism::cli
