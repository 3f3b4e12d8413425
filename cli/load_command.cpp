#include "cli/load_command.h"

#include "cli/data_options.h"
#include "cli/option_values.h"

namespace asterism::cli {
namespace {

class LoadCommand : public Command {
 public:
  Syntax syntax() override {
    Syntax syntax{"load", "Build a store from RDF files", "asterism load my.store data.ttl more.nt.gz"};
    syntax.add(store_argument(store_, "The folder to create"));
    syntax.add_flag("--replace", "Atomically replace an existing store", replace_);
    syntax.add_flag("--append", "Add the files to an existing store, in one transaction", append_);
    data_.declare_files(syntax);
    return syntax;
  }

  int run(const Invocation& invocation) override {
    if (append_ && replace_) throw Error(ErrorKind::usage, "--append and --replace exclude each other");
    append_ ? data_.append(invocation, store_) : data_.load(invocation, store_, replace_);
    return 0;
  }

 private:
  std::string store_;
  bool replace_ = false;
  bool append_ = false;
  DataOptions data_;
};

}  // namespace

std::unique_ptr<Command> make_load_command() { return std::make_unique<LoadCommand>(); }

}  // namespace asterism::cli
