#pragma once

#include <optional>

#include "cli/arguments/syntax.h"
#include "cli/io/messages.h"
#include "engine/engine.h"

namespace asterism::cli {

/// What a running command has besides its own options.
struct Invocation {
  Messages& messages;
  std::optional<Engine> engine;  ///< Present if the command needs one.
};

/// One of the program's commands. The list of them is in main.cpp.
class Command {
 public:
  virtual ~Command() = default;

  /// The arguments store their values in this object.
  virtual Syntax syntax() = 0;

  virtual bool needs_engine() const { return true; }

  /// Returns the exit status, or throws an Error. In a job only rank 0 gets here.
  virtual int run(const Invocation& invocation) = 0;
};

}  // namespace asterism::cli
