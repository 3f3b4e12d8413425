#include "cli/arguments/parse_arguments.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

namespace asterism::cli {
namespace {

constexpr size_t help_column = 30;

void declare_argument(CLI::App& app, const Argument& argument) {
  if (argument.names.starts_with('-') && argument.value_name.empty()) {
    app.add_flag_callback(argument.names, [&argument] { argument.take(""); }, argument.help)->disable_flag_override();
    return;
  }
  const auto take_all = [&argument](const CLI::results_t& values) {
    try {
      for (const std::string& value : values) argument.take(value);
    } catch (const Error& error) {
      throw CLI::ValidationError(argument.names.substr(argument.names.rfind(',') + 1), error.what());
    }
    return true;
  };
  CLI::Option* const option = app.add_option(argument.names, take_all, argument.help);
  option->required(argument.required)->option_text(argument.value_name.empty() ? " " : argument.value_name);
  if (!argument.repeatable) return;
  option->take_all();
  if (option->get_positional()) option->expected(-1)->allow_extra_args();
}

void declare_command(CLI::App& app, const Syntax& syntax, const std::string& version) {
  for (const Argument& argument : syntax.arguments) declare_argument(app, argument);
  app.set_version_flag("--version", version, "Print the version");
  app.footer("Example:\n  " + syntax.example);
}

std::string command_names(const std::vector<Syntax>& commands) {
  std::string names;
  for (const Syntax& command : commands) names.append(names.empty() ? "" : ", ").append(command.name);
  return names;
}

}  // namespace

Request parse_arguments(int argc, const char* const* argv, const Syntax& program, const std::string& version,
                        const std::vector<Syntax>& commands) {
  CLI::App app(program.summary, program.name);
  app.set_help_flag("-h,--help", "Print this help");
  app.get_formatter()->column_width(help_column);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.require_subcommand(0, 1);
  declare_command(app, program, version);
  std::vector<CLI::App*> parsers;
  for (const Syntax& command : commands) {
    CLI::App& parser = *parsers.emplace_back(app.add_subcommand(command.name, command.summary)->group("Commands"));
    declare_command(parser, command, version);
    for (const Argument& argument : program.arguments) declare_argument(parser, argument);
  }
  const auto chosen = [&]() -> std::optional<size_t> {
    for (size_t command = 0; command < parsers.size(); ++command) {
      if (parsers[command]->parsed()) return command;
    }
    return std::nullopt;
  };
  const auto usage_error = [&](const std::string& cause) {
    const std::string name = chosen() ? program.name + " " + commands[*chosen()].name : program.name;
    return Error(ErrorKind::usage, cause + "\nSee '" + name + " --help'.");
  };

  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    return {.text = app.help()};
  } catch (const CLI::CallForVersion&) {
    return {.text = version + "\n"};
  } catch (const CLI::ExtrasError&) {
    const std::string word = app.remaining(true).front();
    if (word.starts_with('-')) throw usage_error("unknown option '" + word + "'");
    if (chosen()) throw usage_error("unexpected argument '" + word + "'");
    throw usage_error("unknown command '" + word + "'; the commands are " + command_names(commands));
  } catch (const CLI::ParseError& error) {
    throw usage_error(error.what());
  }
  if (!chosen()) throw usage_error("expected one of the commands " + command_names(commands));
  return {.command = chosen()};
}

}  // namespace asterism::cli
