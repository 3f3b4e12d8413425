#include "cli/query_command.h"

#include "cli/execution_options.h"
#include "cli/query_input.h"
#include "cli/result_options.h"

namespace asterism::cli {
namespace {

class QueryCommand : public Command {
 public:
  Syntax syntax() override {
    Syntax syntax{"query", "Run a query", "asterism query my.store -f question.rq -o answer.csv"};
    result_.declare(syntax);
    input_.declare(syntax);
    return syntax;
  }

  int run(const Invocation& invocation) override {
    Output output(result_.path);
    const ReadyQuery query = input_.prepare(invocation);
    const QueryReport report = write_result(query.database, query.text, query.options, result_, output);
    output.commit();
    if (result_.timing) invocation.messages.report(describe_timing(report));
    return 0;
  }

 private:
  QueryInput input_;
  ResultOptions result_;
};

}  // namespace

std::unique_ptr<Command> make_query_command() { return std::make_unique<QueryCommand>(); }

}  // namespace asterism::cli
