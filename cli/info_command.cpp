#include "cli/info_command.h"
#include "cli/data_options.h"

#include "cli/io/output.h"
#include "cli/io/signals.h"
#include "cli/option_values.h"
#include "cli/store_report.h"

namespace asterism::cli {
namespace {

class InfoCommand : public Command {
 public:
  Syntax syntax() override {
    Syntax syntax{"info", "Show a store's counts, sizes, shards and indexes", "asterism info my.store --verify"};
    syntax.add(store_argument(store_));
    syntax.add_flag("--verify", "Check every checksum", verify_);
    syntax.add_choice<bool>("--format", "Default: text", {{"text", false}, {"json", true}}, as_json_);
    return syntax;
  }

  bool needs_engine() const override { return false; }

  int run(const Invocation& /*invocation*/) override {
    StoreReport report;
    if (verify_) report.unverified = verify_store(store_, &interruption());
    report.store = describe_store(store_);
    Output().write(as_json_ ? store_report_json(report) : store_report_text(report));
    return 0;
  }

 private:
  std::string store_;
  bool verify_ = false;
  bool as_json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_info_command() { return std::make_unique<InfoCommand>(); }

}  // namespace asterism::cli
