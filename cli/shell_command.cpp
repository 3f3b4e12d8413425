#include "cli/shell_command.h"

#include <unistd.h>

#include <fmt/core.h>

#include "cli/data_options.h"
#include "cli/execution_options.h"
#include "cli/io/figures.h"
#include "cli/shell/shell.h"

namespace asterism::cli {
namespace {

class ShellCommand : public Command {
 public:
  Syntax syntax() override {
    Syntax syntax{"shell", "Run queries and updates interactively", "asterism shell my.store"};
    result_.declare(syntax);
    declare_execution_options(syntax, options_, deferred_);
    data_.declare_source(syntax, options_.allowed_services);
    return syntax;
  }

  int run(const Invocation& invocation) override {
    if (data_.reads_standard_input()) {
      throw Error(ErrorKind::usage, "the shell reads queries from standard input, so the data cannot come from there");
    }
    Output output(result_.path);
    const Database database = data_.open(invocation);
    options_.base = data_.base();
    options_.prefixes = database.prefixes();
    // A dialect's prefixes are declared first, so the data's would otherwise take their names.
    if (options_.dialect != Dialect::standard) options_.prefixes.clear();
    deferred_.read_prefixes(options_);
    options_.parameters = terms_with(deferred_.parameters, options_.prefixes, options_.base);
    const bool is_interactive = isatty(STDIN_FILENO) != 0;
    if (is_interactive) {
      invocation.messages.note(fmt::format("Asterism {}, {}. End a query with ; or an empty line. Type .help for more.",
                                           version(), counted(database.triple_count(), "triple")));
    }
    Shell shell(database, attended(options_, invocation.messages), result_, output, invocation.messages);
    const int status = shell.run(*(is_interactive ? make_line_editor(shell.completing()) : make_script_reader()));
    output.commit();
    return status;
  }

 private:
  DataOptions data_;
  QueryOptions options_;
  DeferredOptions deferred_;
  ResultOptions result_;
};

}  // namespace

std::unique_ptr<Command> make_shell_command() { return std::make_unique<ShellCommand>(); }

}  // namespace asterism::cli
