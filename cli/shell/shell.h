#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "cli/result_options.h"
#include "cli/shell/line_source.h"
#include "cli/shell/query_splitter.h"

namespace asterism::cli {

/// Runs queries, updates and dot commands one after the other. A failure ends only the query that it belongs to.
class Shell {
 public:
  Shell(Database database, QueryOptions query, ResultOptions result, Output& output, Messages& messages);

  /// Reads to the end. For a script, returns the exit status of its first failure.
  int run(LineSource& lines);

  /// For as long as the shell lives.
  Completing completing();

 private:
  void take_line(std::string_view line, LineSource& lines);
  void finish_query(LineSource& lines);
  template <class Work>
  void attempt(const LineSource& lines, Work work);

  void run_query(const std::string& text);
  void apply_update(const std::string& text);
  bool take_declarations(const std::string& text);

  void run_command(std::string_view line);
  static Completions complete_command(std::string_view start);
  void set_explain(std::string_view mode);
  void show_prefixes();
  void set_parameter(std::string_view assignment);
  void show_parameters();

  Database database_;
  QueryOptions query_;  ///< Each query gets those of its parameters that it has a variable for.
  ResultOptions result_;
  std::optional<ExplainOptions> explain_;  ///< Present while plans are shown in the place of results.
  Output& output_;
  Messages& messages_;
  QuerySplitter pending_;
  std::string added_declarations_;            ///< The PREFIX lines that completion has added to the pending query.
  std::optional<DataVocabulary> vocabulary_;  ///< Read when completion first needs it, and again after an update.
  int status_ = 0;
  bool has_quit_ = false;
};

}  // namespace asterism::cli
