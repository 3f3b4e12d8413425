#include <array>
#include <cstdio>
#include <cstdlib>
#include <memory>

#include <fmt/core.h>

#include "cli/arguments/parse_arguments.h"
#include "cli/compact_command.h"
#include "cli/dump_command.h"
#include "cli/explain_command.h"
#include "cli/info_command.h"
#include "cli/io/failure.h"
#include "cli/io/output.h"
#include "cli/io/signals.h"
#include "cli/load_command.h"
#include "cli/option_values.h"
#include "cli/query_command.h"
#include "cli/serve_command.h"
#include "cli/shell_command.h"
#include "cli/update_command.h"
#include "frontend/ample_stack.h"

namespace asterism::cli {
namespace {

auto all_commands() {
  return std::array{
      make_load_command(),  make_query_command(), make_update_command(), make_explain_command(), make_shell_command(),
      make_serve_command(), make_info_command(),  make_dump_command(),   make_compact_command(),
  };
}

Syntax program_syntax(EngineOptions& engine, bool& quiet) {
  constexpr unsigned most_threads = 1024;
  Syntax syntax{"asterism", "A SPARQL engine that compiles queries to native code",
                "asterism query data.ttl -q 'SELECT * { ?s ?p ?o } LIMIT 10'"};
  syntax.add({"--threads", "N", "Threads for each process. Default: its cores",
              [&](const std::string& text) { engine.threads = parse_count(text, 1, most_threads); }});
  syntax.add({"--memory-limit", "SIZE", "Memory for each process, as in 512M or 8G",
              [&](const std::string& text) { engine.memory_limit = parse_size(text); }});
  syntax.add({"--spill-dir", "DIR", "Where queries spill. Default: a temporary folder on a disk",
              [&](const std::string& text) { engine.spill_folder = parse_path(text); }});
  syntax.add({"--spill-limit", "SIZE", "Disk for each process, or 0 for none. Default: half of what is free",
              [&](const std::string& text) { engine.spill_limit = text == "0" ? 0 : parse_size(text); }});
  syntax.add_flag("--quiet", "Show no progress, summary or warning", quiet);
  return syntax;
}

int run_program(int argc, const char* const* argv, Messages& messages, std::optional<Engine>& engine) {
  const bool is_worker = job_rank().value_or(0) != 0;
  const auto commands = all_commands();
  std::vector<Syntax> syntaxes;
  syntaxes.reserve(commands.size());
  for (const auto& command : commands) syntaxes.push_back(command->syntax());
  EngineOptions options{.verify_code = std::getenv("ASTERISM_VERIFY_CODE") != nullptr};
  bool quiet = false;
  Request request;
  try {
    request =
        parse_arguments(argc, argv, program_syntax(options, quiet), fmt::format("asterism {}", version()), syntaxes);
  } catch (const Error&) {
    // Rank 0 finds the same mistake. A worker that failed first could get it killed before it has said so.
    if (is_worker) return 0;
    throw;
  }
  if (!request.command) {
    if (!is_worker) Output().write(request.text);
    return 0;
  }

  messages.set_quiet(quiet);
  Command& command = *commands[*request.command];
  if (is_worker) {
    leave_signals_to_master();
    if (command.needs_engine()) Engine::join_job(options);
    return 0;
  }
  watch_signals();
  if (command.needs_engine()) engine = Engine::join_job(options);
  return command.run({messages, engine});
}

/// A launcher takes death by a signal for a crash, and says so on standard output. And once MPICH's has passed on a
/// signal, it may ignore the exit status of a rank that has left MPI in good order, and report success.
void end_after_signal(int status) {
  if (job_rank()) std::_Exit(status);
  if (status > signal_status_base) die_by_received_signal();
}

}  // namespace
}  // namespace asterism::cli

int main(int argc, char** argv) {
  using namespace asterism::cli;
  prepare_standard_streams();
  report_lost_pages();
  Messages messages;
  std::optional<asterism::Engine> engine;
  int status = 0;
  try {
    status = asterism::with_ample_stack([&] { return run_program(argc, argv, messages, engine); });
  } catch (...) {
    status = report_current_failure(messages);
    if (received_signal() != 0) end_after_signal(status);
  }
  // An embedded engine has nothing to wind up, and its end would wait for code that is still being compiled.
  if (engine && !asterism::job_rank() && std::fflush(nullptr) == 0) std::_Exit(status);
  return status;
}
