#include <algorithm>

#include "tests/reference/random/query_writer.h"

namespace asterism::reference {

std::string QueryWriter::group(Scope& scope, int depth) {
  std::string text = "{ ";
  if (dice_.percent(88)) text += several(dice_.percent(65) ? 1 : 2, "", [&] { return triple(scope); });
  const size_t elements = dice_.below(depth + 2);
  return cat({text, several(elements, "", [&] { return element(scope, depth - 1) + " "; }), "}"});
}

std::string QueryWriter::element(Scope& scope, int depth) {
  switch (dice_.below(depth >= 0 ? 16 : 6)) {
    case 0: return triple(scope);
    case 1:
    case 2:
    case 3: return cat({"FILTER(", expressions(scope, depth).expression(Sort::boolean, dice_.between(0, 2)), ")"});
    case 4: return "BIND" + assignment(scope, scope, depth);
    case 5: return values(scope);
    case 6:
    case 7:
    case 8: return "OPTIONAL " + group(scope, depth);
    case 9: return "MINUS " + enclosed_group(scope, depth);
    case 10: return cat({dice_.one_of({"FILTER EXISTS ", "FILTER NOT EXISTS "}), enclosed_group(scope, depth)});
    case 11:
    case 12: return alternatives(scope, depth);
    case 13: return cat({"{ ", select(scope, depth), " }"});
    default: return dice_.percent(has_named_graphs_ ? 90 : 5) ? graph(scope, depth) : group(scope, depth);
  }
}

std::string QueryWriter::enclosed_group(Scope scope, int depth) { return group(scope, depth); }

std::string QueryWriter::alternatives(Scope& scope, int depth) {
  return several(dice_.percent(75) ? 2 : 3, " UNION ", [&] { return group(scope, depth); });
}

std::string QueryWriter::graph(Scope& scope, int depth) {
  const std::string name = dice_.percent(60) ? "?g" : dice_.one_of({":g0", ":g1", ":g1", ":g2", ":absent"});
  const std::string inner = group(scope, depth);
  if (name == "?g" && std::ranges::count(scope, name, &SortedVariable::name) == 0) scope.push_back({name, Sort::node});
  return cat({"GRAPH ", name, " ", inner});
}

std::string QueryWriter::values(Scope& scope) {
  Scope columns = some_of(scope, 25);
  columns.resize(std::min<size_t>(columns.size(), 2));
  if (columns.empty() || dice_.percent(30)) {
    new_variable(scope, dice_.percent(50) ? Sort::node : Sort::any);
    columns.push_back(scope.back());
  }
  std::string text = "VALUES ( ";
  for (const SortedVariable& column : columns) text += column.name + " ";
  text += ") { ";
  for (size_t rows = dice_.percent(5) ? 0 : dice_.between(1, 4); rows > 0; --rows) {
    text += "( ";
    for (const SortedVariable& column : columns) {
      text += cat({dice_.percent(20) ? "UNDEF" : ExpressionWriter(dice_, scope).constant(column.sort), " "});
    }
    text += ") ";
  }
  return text + "}";
}

std::string QueryWriter::triple(Scope& scope) {
  const std::string subject = node(scope, Sort::node, 85);
  std::string verb;
  Sort object = Sort::node;
  switch (dice_.below(20)) {
    case 0:
    case 1:
    case 2: verb = ":num", object = Sort::number; break;
    case 3:
    case 4: verb = ":str", object = Sort::string; break;
    case 5: verb = ":any", object = Sort::any; break;
    case 6: verb = dice_.percent(85) || scope.empty() ? new_variable(scope, Sort::node) : dice_.pick(scope).name; break;
    case 7: return cat({subject, " a ", dice_.percent(50) ? ":A" : node(scope, Sort::node, 0), " . "});
    default: verb = path(dice_.below(4));
  }
  return cat({subject, " ", verb, " ", node(scope, object, 22), " . "});
}

std::string QueryWriter::path(int depth) {
  const auto part = [&] { return path(dice_.below(depth)); };
  if (depth == 0)
    return dice_.percent(4) ? dice_.one_of({":absent", ":num", "a"}) : dice_.one_of({":p", ":p", ":q", ":r"});
  switch (dice_.below(whole_ ? 11 : 7)) {
    case 0: return cat({"(^", part(), ")"});
    case 1:
    case 2: return cat({"(", several(dice_.percent(80) ? 2 : 3, "/", part), ")"});
    case 7:
    case 8: return cat({"(", several(dice_.percent(80) ? 2 : 3, "|", part), ")"});
    case 9: return dice_.one_of({"(!:p)", "(!^:q)", "(!(:p|:num|:str|:any))", "(!(:q|^:p|^:num))"});
    case 10: return cat({"(", part(), dice_.one_of({"{2}", "{0}", "{1,2}", "{2,3}", "{2,}", "{,2}"}), ")"});
    default: return cat({"(", part(), dice_.one_of({"+", "+", "*", "*", "?"}), ")"});
  }
}

std::string QueryWriter::node(Scope& scope, Sort sort, size_t share_chance) {
  if (dice_.percent(15)) return ExpressionWriter(dice_, scope).constant(dice_.percent(5) ? Sort::any : sort);
  if (dice_.percent(3)) return "[]";
  Scope fitting = scope;
  if (dice_.percent(92)) std::erase_if(fitting, [&](const SortedVariable& other) { return other.sort != sort; });
  return !fitting.empty() && dice_.percent(share_chance) ? dice_.pick(fitting).name : new_variable(scope, sort);
}

std::string QueryWriter::new_variable(Scope& scope, Sort sort) {
  scope.push_back({cat({"?v", std::to_string(variables_++)}), sort});
  return scope.back().name;
}

ExpressionWriter QueryWriter::expressions(const Scope& scope, int depth) {
  if (depth < 0) return {dice_, scope};
  return {dice_, scope, [this, &scope, depth] { return enclosed_group(scope, depth); }};
}

}  // namespace asterism::reference
