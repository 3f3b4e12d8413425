#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "frontend/error.h"

namespace asterism::cli {

/// An option, or an operand if its name has no dash.
struct Argument {
  std::string names;       ///< As in "-o,--output" or "STORE".
  std::string value_name;  ///< For the help. An option without one is a flag.
  std::string help;
  /// Gets each value, and throws a usage error for a bad one. It must not look at files: every rank of a job parses
  /// the arguments, and all must reach the same verdict.
  std::function<void(const std::string& value)> take;
  bool repeatable = false;
  bool required = false;
};

/// What a command accepts. Commands describe it as data, so that only one file has to compile the parser.
struct Syntax {
  std::string name;
  std::string summary;
  std::string example;
  std::vector<Argument> arguments;

  void add(Argument argument) { arguments.push_back(std::move(argument)); }

  void add_flag(std::string names, std::string help, bool& target) {
    add({std::move(names), "", std::move(help), [&target](const std::string&) { target = true; }});
  }

  template <class Value, class Target>
  void add_choice(std::string names, std::string help, std::vector<std::pair<std::string, Value>> choices,
                  Target& target) {
    std::string all;
    for (const auto& choice : choices) all.append(all.empty() ? "" : "|").append(choice.first);
    add({std::move(names), all, std::move(help), [choices = std::move(choices), all, &target](const std::string& word) {
           for (const auto& [name, value] : choices) {
             if (name != word) continue;
             target = value;
             return;
           }
           throw Error(ErrorKind::usage, "'" + word + "' is not one of " + all);
         }});
  }
};

}  // namespace asterism::cli
