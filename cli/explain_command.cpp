#include "cli/explain_command.h"

#include "cli/execution_options.h"
#include "cli/query_input.h"
#include "cli/result_options.h"

namespace asterism::cli {
namespace {

class ExplainCommand : public Command {
 public:
  Syntax syntax() override {
    Syntax syntax{"explain", "Show a query's plan or its code", "asterism explain my.store -f question.rq --analyze"};
    syntax.add_flag("--analyze", "Run it, and show actual beside estimated rows", what_.analyze);
    syntax.add_choice<ExplainFormat>(
        "--format", "The form of the plan. Default: text",
        {{"text", ExplainFormat::text}, {"json", ExplainFormat::json}, {"dot", ExplainFormat::dot}}, what_.format);
    syntax.add_choice<Emit>(
        "--emit", "What to show. Default: plan",
        {{"plan", Emit::plan}, {"ir", Emit::ir}, {"optimized-ir", Emit::optimized_ir}, {"asm", Emit::assembly}},
        what_.emit);
    declare_output_option(syntax, path_);
    declare_timing_option(syntax, timing_);
    input_.declare(syntax);
    return syntax;
  }

  int run(const Invocation& invocation) override {
    if (what_.emit != Emit::plan && (what_.analyze || what_.format != ExplainFormat::text)) {
      throw Error(ErrorKind::usage, "--analyze and --format apply to a plan, and --emit asks for code");
    }
    Output output(path_);
    const ReadyQuery query = input_.prepare(invocation);
    QueryReport report;
    output.write(query.database.explain(query.text, what_, query.options, &report));
    output.commit();
    if (timing_) invocation.messages.report(describe_timing(report));
    return 0;
  }

 private:
  QueryInput input_;
  ExplainOptions what_;
  std::string path_;
  bool timing_ = false;
};

}  // namespace

std::unique_ptr<Command> make_explain_command() { return std::make_unique<ExplainCommand>(); }

}  // namespace asterism::cli
