#include "cli/dump_command.h"
#include "cli/data_options.h"

#include "cli/io/signals.h"
#include "cli/option_values.h"
#include "cli/result_options.h"
#include "frontend/rdf/ntriples_writer.h"
#include "index/changes/store_folder.h"
#include "index/inspection/inspect.h"

namespace asterism::cli {
namespace {

void append_nquad(std::string& out, const Statement& statement) {
  for (const TermView& term : {statement.subject, statement.predicate, statement.object}) {
    append_ntriples(out, term);
    out += ' ';
  }
  if (statement.graph) {
    append_ntriples(out, *statement.graph);
    out += ' ';
  }
  out += ".\n";
}

class DumpCommand : public Command {
 public:
  Syntax syntax() override {
    Syntax syntax{"dump", "Write a store back as N-Quads", "asterism dump my.store | gzip > backup.nq.gz"};
    syntax.add(store_argument(store_));
    declare_output_option(syntax, path_);
    return syntax;
  }

  bool needs_engine() const override { return false; }

  int run(const Invocation& /*invocation*/) override {
    constexpr size_t piece_size = size_t{256} << 10;
    const auto store = storage::StoreFolder::read(store_).newest_snapshot();
    Output output(path_);
    std::string piece;
    const auto write = [&](const Statement& statement) {
      append_nquad(piece, statement);
      if (piece.size() < piece_size) return;
      output.write(piece);
      piece.clear();
    };
    dump_store(*store, write, &interruption());
    output.write(piece);
    output.commit();
    return 0;
  }

 private:
  std::string store_;
  std::string path_;
};

}  // namespace

std::unique_ptr<Command> make_dump_command() { return std::make_unique<DumpCommand>(); }

}  // namespace asterism::cli
