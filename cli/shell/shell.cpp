#include "cli/shell/shell.h"

#include <algorithm>
#include <csignal>
#include <utility>

#include "cli/execution_options.h"
#include "cli/io/failure.h"
#include "cli/io/signals.h"
#include "cli/updating.h"
#include "engine/parse_options.h"
#include "frontend/text/ascii.h"
#include "frontend/text/decode_text.h"
#include "frontend/text/trimmed.h"

namespace asterism::cli {
namespace {

/// No query starts with the words that a newcomer tries first, so they need no dot.
bool is_command(std::string_view line) {
  if (line.ends_with(';')) line.remove_suffix(1);
  return line.starts_with('.') || line == "help" || line == "quit" || line == "exit";
}

void remember_prefixes(const std::vector<Prefix>& prefixes, QueryOptions& options) {
  options.prefixes.clear();
  for (const auto& [name, iri] : prefixes) options.prefixes.emplace_back(name, iri);
}

/// Whether the shell goes on after this. Ctrl-C ends a script, as it does in other shells.
bool is_survivable(const Error& error, const LineSource& lines) {
  return error.kind() != ErrorKind::cancelled || (lines.is_interactive() && received_signal() == SIGINT);
}

}  // namespace

Shell::Shell(Database database, QueryOptions query, ResultOptions result, Output& output, Messages& messages)
    : database_(std::move(database)),
      query_(std::move(query)),
      result_(std::move(result)),
      output_(output),
      messages_(messages) {}

int Shell::run(LineSource& lines) {
  while (!has_quit_) {
    try {
      const std::optional<std::string> line = lines.read_line(pending_.has_query());
      if (!line) break;
      take_line(*line, lines);
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::cancelled || !is_survivable(error, lines)) throw;
      pending_ = {};
      forget_signal();
    }
  }
  if (!lines.is_interactive()) finish_query(lines);
  return lines.is_interactive() ? 0 : status_;
}

Completing Shell::completing() {
  const auto offer = [this](std::string_view before, std::string_view after) {
    if (!pending_.has_query() && before.starts_with('.')) return complete_command(before);
    return complete(pending_.text() + std::string(before), after, query_.prefixes, [this]() -> const DataVocabulary& {
      if (!vocabulary_) vocabulary_ = read_vocabulary(database_, interruption());
      return *vocabulary_;
    });
  };
  const auto declare = [this](const NamedPrefix& prefix) {
    query_.prefixes.push_back(prefix);
    added_declarations_ += "PREFIX " + prefix.first + ": <" + prefix.second + "> ";
  };
  return {offer, declare};
}

template <class Work>
void Shell::attempt(const LineSource& lines, Work work) {
  const uint64_t size_before = output_.size();
  output_.set_timeout(std::nullopt);
  try {
    work();
  } catch (const Error& error) {
    if (!is_survivable(error, lines)) throw;
    const int status = report_current_failure(messages_);
    if (status_ == 0) status_ = status;
    output_.shrink_to(size_before);
  }
  // Ctrl-C drops the rest of the line too.
  interruption().check();
}

void Shell::take_line(std::string_view line, LineSource& lines) {
  const std::string_view content = trimmed(line);
  if (!pending_.has_query() && is_command(content)) {
    lines.remember(std::string(content));
    return attempt(lines,
                   [&] { run_command(content.starts_with('.') ? std::string(content) : '.' + std::string(content)); });
  }
  if (content.empty() && lines.is_interactive() && pending_.is_balanced()) return finish_query(lines);
  while (pending_.add(line)) finish_query(lines);
}

void Shell::finish_query(LineSource& lines) {
  const QuerySplitter query = std::exchange(pending_, {});
  if (!query.has_query()) return;
  const std::string text(trimmed(query.text()));
  // Recalled, the query should run at once. A comment at its end would swallow the semicolon.
  const bool may_end_in_comment = text.find('#', text.rfind('\n') + 1) != std::string::npos && !text.ends_with('}');
  lines.remember(std::exchange(added_declarations_, {}) + text + (may_end_in_comment ? "\n;" : ";"));
  attempt(lines, [&] { run_query(decode_text(text, query_.file)); });
}

void Shell::run_query(const std::string& text) {
  if (take_declarations(text)) return;
  if (is_update(text)) return apply_update(text);
  QueryOptions options = query_;
  const Query query = parse_query(text, parse_options(options));
  remember_prefixes(query.prefixes, query_);
  options.parameters.clear();
  add_defaults(options.parameters, query_.parameters, query);
  QueryReport report;
  if (explain_) {
    output_.write(database_.explain(text, *explain_, options, &report));
  } else {
    report = write_result(database_, text, options, result_, output_);
  }
  if (result_.timing) messages_.report(describe_timing(report));
}

void Shell::apply_update(const std::string& text) {
  if (explain_) throw Error(ErrorKind::usage, "an update is not run while plans are shown; use .explain off");
  QueryOptions options = query_;
  options.file = "update";
  const Update update = parse_update(text, parse_options(options));
  remember_prefixes(update.prefixes, query_);
  options.parameters.clear();
  add_defaults(options.parameters, query_.parameters, update);
  vocabulary_.reset();
  run_update(database_, text, options, messages_);
}

/// PREFIX and BASE may stand alone, which is so exactly if any query can follow them.
bool Shell::take_declarations(const std::string& text) {
  try {
    const Query query = parse_query(text + "\nASK {}", parse_options(query_));
    remember_prefixes(query.prefixes, query_);
    query_.base = query.base;
    return true;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace asterism::cli
