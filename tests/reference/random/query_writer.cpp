#include "tests/reference/random/query_writer.h"

#include <algorithm>

namespace asterism::reference {
namespace {

std::string names_in(const Scope& scope) {
  std::string text;
  for (const SortedVariable& variable : scope) text += variable.name + " ";
  return text;
}

}  // namespace

std::string QueryWriter::query() {
  if (!whole_) return paper_query();
  Scope scope;
  const int depth = dice_.between(1, 2);
  switch (dice_.below(25)) {
    case 0: return cat({"ASK ", dataset_clauses(), group(scope, depth)});
    case 1:
    case 2: return construct_query();
    case 3: {
      const std::string where = group(scope, depth);
      const Scope described = some_of(scope, 40);
      const char* const constant = described.empty() || dice_.percent(20) ? ":n1 " : "";
      return cat({"DESCRIBE ", constant, names_in(described), dataset_clauses(), "WHERE ", where});
    }
    default: return select(scope, depth, dataset_clauses());
  }
}

std::string QueryWriter::paper_query() {
  Scope scope;
  const std::string where = several(dice_.between(1, 5), "", [&] { return triple(scope); });
  const Scope projected = some_of(scope, 60);
  std::string head = projected.empty() ? "* " : names_in(projected);
  if (dice_.percent(30)) head = "DISTINCT " + head;
  if (dice_.percent(12)) head = "(COUNT(*) AS ?count) ";
  // Without an order, a slice has one right answer only if it takes all, nothing, or rows that are alike.
  const std::string slice =
      dice_.percent(25)
          ? dice_.one_of({" LIMIT 1", " LIMIT 1000", " LIMIT 3 OFFSET 1", " OFFSET 1", " OFFSET 0", " LIMIT 0"})
          : "";
  return cat({"SELECT ", head, "WHERE { ", where, "}", slice});
}

std::string QueryWriter::construct_query() {
  Scope scope;
  const std::string where = group(scope, 1);
  const auto term = [&] {
    return scope.empty() || dice_.percent(20) ? dice_.one_of({":n0", "_:new", "1"}) : dice_.pick(scope).name;
  };
  const auto statement = [&] {
    return cat({term(), " ", scope.empty() || dice_.percent(80) ? ":made" : dice_.pick(scope).name, " ", term()});
  };
  return cat({"CONSTRUCT { ", several(dice_.between(1, 3), " . ", statement), " } ", dataset_clauses(), "WHERE ", where,
              order_and_slice(scope, scope)});
}

std::string QueryWriter::dataset_clauses() {
  if (!dice_.percent(has_named_graphs_ ? 20 : 1)) return "";
  return several(dice_.between(1, 4), "", [&] {
    return dice_.one_of({"FROM :g0 ", "FROM :g1 ", "FROM :g1 ", "FROM :absent ", "FROM NAMED :g0 ", "FROM NAMED :g1 "});
  });
}

std::string QueryWriter::select(Scope& scope, int depth, const std::string& dataset) {
  Scope bound = scope;
  const std::string where = group(bound, depth);
  Scope projected;
  std::string clauses;
  const bool grouped = dice_.percent(25);
  const std::string head = grouped ? grouped_projection(bound, projected, clauses) : plain_projection(bound, projected);
  clauses += order_and_slice(grouped ? projected : bound, projected);
  if (!grouped && dice_.percent(4)) {
    Scope columns = some_of(projected, 50);
    std::erase_if(columns,
                  [&](const SortedVariable& column) { return head.find("AS " + column.name) != std::string::npos; });
    clauses += " " + values(columns);
  }
  for (const SortedVariable& variable : projected) {
    if (std::ranges::count(scope, variable.name, &SortedVariable::name) == 0) scope.push_back(variable);
  }
  return cat({dice_.percent(25) ? "SELECT DISTINCT " : "SELECT ", head, dataset, "WHERE ", where, clauses});
}

std::string QueryWriter::plain_projection(Scope& bound, Scope& projected) {
  projected = some_of(bound, 65);
  if (projected.empty() || dice_.percent(30)) {
    projected = bound;
    return "* ";
  }
  std::string head = names_in(projected);
  while (dice_.percent(25)) {
    head += assignment(bound, projected, 0) + " ";
    bound.push_back(projected.back());
  }
  return head;
}

std::string QueryWriter::grouped_projection(const Scope& bound, Scope& projected, std::string& clauses) {
  Scope keys = some_of(bound, 35);
  keys.resize(std::min<size_t>(keys.size(), 2));
  std::string conditions = names_in(keys);
  if (dice_.percent(15)) conditions += assignment(bound, keys, -1);
  if (!keys.empty()) clauses = " GROUP BY " + conditions;
  projected = some_of(keys, 85);

  ExpressionWriter writer(dice_, bound);
  Sort sort = Sort::any;
  std::string head = names_in(projected);
  for (size_t count = dice_.between(projected.empty() ? 1 : 0, 3); count > 0; --count) {
    const std::string aggregate = writer.aggregate(sort);
    const char* const operation = sort == Sort::number && dice_.percent(15) ? " + 1" : "";
    head += cat({"(", aggregate, operation, " AS ", new_variable(projected, sort), ") "});
  }
  if (dice_.percent(20)) {
    clauses +=
        cat({" HAVING (", writer.aggregate(sort), dice_.one_of({" > ", " <= ", " != "}), writer.constant(sort), ")"});
  }
  return head;
}

std::string QueryWriter::order_and_slice(const Scope& sortable, const Scope& projected) {
  if (sortable.empty() || !dice_.percent(35)) return "";
  std::string text = " ORDER BY " + several(dice_.between(1, 2), " ", [&] {
                       return cat({dice_.one_of({"ASC(", "DESC("}),
                                   dice_.percent(75) ? dice_.pick(sortable).name
                                                     : ExpressionWriter(dice_, sortable).expression(Sort::any, 1),
                                   ")"});
                     });
  if (dice_.percent(40)) return text;
  text += " " + names_in(projected);
  if (dice_.percent(85)) text += cat({"LIMIT ", std::to_string(dice_.below(7)), " "});
  if (dice_.percent(35)) text += cat({"OFFSET ", std::to_string(dice_.below(4))});
  return text;
}

std::string QueryWriter::assignment(const Scope& scope, Scope& receiver, int depth) {
  Sort sort = static_cast<Sort>(dice_.below(4));
  if (!scope.empty() && dice_.percent(60)) sort = dice_.pick(scope).sort;
  const std::string value = expressions(scope, depth).expression(sort, dice_.between(1, 2));
  return cat({"(", value, " AS ", new_variable(receiver, sort), ")"});
}

Scope QueryWriter::some_of(const Scope& scope, size_t chance) {
  Scope chosen;
  for (const SortedVariable& variable : scope) {
    if (dice_.percent(chance)) chosen.push_back(variable);
  }
  return chosen;
}

}  // namespace asterism::reference
