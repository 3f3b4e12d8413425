#include "cli/compact_command.h"

#include <fmt/core.h>

#include "cli/data_options.h"
#include "cli/io/figures.h"
#include "cli/io/load_progress.h"
#include "cli/io/signals.h"
#include "cli/option_values.h"

namespace asterism::cli {
namespace {

class CompactCommand : public Command {
 public:
  Syntax syntax() override {
    Syntax syntax{"compact", "Fold all changes into a store's arrays, in the newest format",
                  "asterism compact my.store"};
    syntax.add(store_argument(store_));
    syntax.add(index_path_option(options_.index_paths));
    return syntax;
  }

  int run(const Invocation& invocation) override {
    Messages& messages = invocation.messages;
    LoadProgress progress(messages);
    options_.stop = &interruption();
    if (messages.has_status_line()) options_.on_step = [&](std::string_view step) { progress.show_step(step); };
    const LoadReport report = invocation.engine->compact(store_, options_);
    messages.show_status("");
    messages.note(fmt::format("Compacted {} in {} ({}) in {:.2f} s", counted(report.triples, "triple"), store_,
                              byte_size(report.bytes), progress.seconds()));
    return 0;
  }

 private:
  std::string store_;
  CompactOptions options_;
};

}  // namespace

std::unique_ptr<Command> make_compact_command() { return std::make_unique<CompactCommand>(); }

}  // namespace asterism::cli
