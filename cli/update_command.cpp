#include "cli/update_command.h"
#include "cli/data_options.h"

#include "cli/execution_options.h"
#include "cli/option_values.h"
#include "cli/request_text.h"
#include "cli/updating.h"
#include "engine/parse_options.h"

namespace asterism::cli {
namespace {

class UpdateCommand : public Command {
 public:
  Syntax syntax() override {
    Syntax syntax{"update", "Change a store with SPARQL Update",
                  "asterism update my.store -q 'DELETE WHERE { ?s <http://example.org/old> ?o }'"};
    syntax.add(store_argument(store_));
    syntax.add({.names = "UPDATE", .help = "The request, as with -q", .take = [this](const std::string& text) {
                  text_.set(text);
                }});
    text_.declare(syntax);
    syntax.add({"--base", "IRI", "Base for relative IRIs. Default: that of the request's file",
                [this](const std::string& text) { options_.base = parse_iri(text); }});
    declare_execution_options(syntax, options_, deferred_);
    return syntax;
  }

  int run(const Invocation& invocation) override {
    QueryOptions options = attended(options_, invocation.messages);
    deferred_.read_prefixes(options);
    options.file = "update";
    const std::string text = text_.read(invocation.messages, options);
    if (!deferred_.parameters.empty()) {
      const Update update = parse_update(text, parse_options(options));
      options.parameters = terms_of(deferred_.parameters, update.prefixes, update.base);
    }
    const Database database = invocation.engine->open(store_, open_options(invocation.messages));
    run_update(database, text, options, invocation.messages);
    return 0;
  }

 private:
  std::string store_;
  RequestText text_{"update"};
  QueryOptions options_;
  DeferredOptions deferred_;
};

}  // namespace

std::unique_ptr<Command> make_update_command() { return std::make_unique<UpdateCommand>(); }

}  // namespace asterism::cli
