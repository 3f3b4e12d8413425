#include "frontend/sparql/printer.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "frontend/rdf/ntriples_writer.h"
#include "frontend/sparql/path_service.h"
#include "frontend/sparql/variables.h"
#include "frontend/text/ascii.h"
#include "frontend/text/escape.h"
#include "frontend/vocabulary.h"

namespace asterism {
namespace {

bool is_plain_local_name(std::string_view name) {
  const auto is_plain = [](char c) { return ascii::is_letter_or_digit(c) || c == '_' || c == '-' || c == '.'; };
  return std::ranges::all_of(name, is_plain) && !name.starts_with('-') && !name.starts_with('.') &&
         !name.ends_with('.');
}

/// Whether the literal reads back as itself without quotes and datatype.
bool has_short_form(const Term& term) {
  if (term.datatype == vocabulary::xsd_boolean) return term.text == "true" || term.text == "false";
  const auto is_digits = [](std::string_view text) {
    return !text.empty() && std::ranges::all_of(text, ascii::is_digit);
  };
  std::string_view text = term.text;
  if (text.starts_with('-')) text.remove_prefix(1);
  if (term.datatype == vocabulary::xsd_integer) return is_digits(text);
  const size_t point = text.find('.');
  return term.datatype == vocabulary::xsd_decimal && point != std::string_view::npos &&
         is_digits(text.substr(0, point)) && is_digits(text.substr(point + 1));
}

/// From the loosest binding to the tightest.
enum class Precedence : uint8_t { disjunction, conjunction, comparison, sum, product, unary, primary };
enum class PathPrecedence : uint8_t { alternative, sequence, inverse, repeat, primary };

Precedence precedence_of(Function function) {
  switch (function) {
    case Function::logical_or: return Precedence::disjunction;
    case Function::logical_and: return Precedence::conjunction;
    case Function::in:
    case Function::not_in:
    case Function::equal:
    case Function::not_equal:
    case Function::less:
    case Function::less_equal:
    case Function::greater:
    case Function::greater_equal: return Precedence::comparison;
    case Function::add:
    case Function::subtract: return Precedence::sum;
    case Function::multiply:
    case Function::divide: return Precedence::product;
    case Function::logical_not:
    case Function::unary_plus:
    case Function::unary_minus: return Precedence::unary;
    default: return Precedence::primary;
  }
}

Precedence precedence_of(const algebra::Expression& expression) {
  const auto* call = std::get_if<algebra::Call>(&expression.form);
  return call == nullptr ? Precedence::primary : precedence_of(call->function);
}

PathPrecedence precedence_of(const algebra::Path& path) {
  if (std::holds_alternative<algebra::Alternative>(path.form)) return PathPrecedence::alternative;
  if (std::holds_alternative<algebra::Sequence>(path.form)) return PathPrecedence::sequence;
  if (std::holds_alternative<algebra::Inverse>(path.form)) return PathPrecedence::inverse;
  return std::holds_alternative<algebra::Repeat>(path.form) ? PathPrecedence::repeat : PathPrecedence::primary;
}

std::string repeat_suffix(uint32_t min, std::optional<uint32_t> max) {
  if (!max) return min == 0 ? "*" : min == 1 ? "+" : fmt::format("{{{},}}", min);
  if (min == 0 && *max == 1) return "?";
  return min == *max ? fmt::format("{{{}}}", min) : fmt::format("{{{},{}}}", min, *max);
}

class AlgebraPrinter {
 public:
  template <class Part>
  static std::string text_of(const Part& part, const Query& query) {
    AlgebraPrinter printer(query);
    printer.print(part);
    return std::move(printer.out_);
  }

 private:
  explicit AlgebraPrinter(const Query& query) : query_(query) {}

  template <class... Parts>
  void write(const Parts&... parts) {
    (print(parts), ...);
  }
  template <class Item, class Print>
  void separated(const std::vector<Item>& items, std::string_view separator, Print print_item, size_t first = 0) {
    for (size_t i = first; i < items.size(); ++i) {
      if (i != first) out_ += separator;
      print_item(items[i]);
    }
  }
  template <class Item>
  void list(const std::vector<Item>& items, std::string_view separator, size_t first = 0) {
    separated(items, separator, [this](const Item& item) { print(item); }, first);
  }
  /// In parentheses unless it binds more tightly than its parent, or as tightly where that is enough.
  template <class Tree, class Level>
  void operand(const Tree& tree, Level parent, bool same_is_enough = false) {
    const Level own = precedence_of(tree);
    if (own > parent || (own == parent && same_is_enough)) return print(tree);
    write("(", tree, ")");
  }

  template <class... Forms>
  void print(const std::variant<Forms...>& any) {
    std::visit([this](const auto& form) { this->print(form); }, any);
  }
  void print(const char* text) { out_ += text; }
  void print(std::string_view text) { out_ += text; }
  void print(const std::string& text) { out_ += text; }
  void print(Variable variable) { write(is_hidden(variable, query_) ? "" : "?", variable_name(variable, query_)); }

  void print_iri(std::string_view iri) {
    const Prefix* best = nullptr;
    for (const Prefix& prefix : query_.prefixes) {
      if (!iri.starts_with(prefix.iri) || !is_plain_local_name(iri.substr(prefix.iri.size()))) continue;
      if (best == nullptr || prefix.iri.size() >= best->iri.size()) best = &prefix;
    }
    if (best == nullptr) return append_ntriples(out_, {TermKind::iri, iri});
    write(best->name, ":", iri.substr(best->iri.size()));
  }

  void print(const Term& term) {
    if (term.kind == TermKind::iri) return print_iri(term.text);
    if (term.datatype.empty()) return append_ntriples(out_, term.view());
    if (has_short_form(term)) return print(term.text);
    append_quoted(out_, term.text);
    out_ += "^^";
    print_iri(term.datatype);
  }

  void print(const algebra::Path& path) { print(path.form); }
  void print(const algebra::Link& link) { print_iri(link.iri); }
  void print(const algebra::NegatedSet& set) {
    out_ += set.iris.size() == 1 ? "!" : "!(";
    separated(set.iris, "|", [this](const std::string& iri) { print_iri(iri); });
    if (set.iris.size() != 1) out_ += ')';
  }
  void print(const algebra::Inverse& inverse) {
    out_ += '^';
    operand(*inverse.path, PathPrecedence::inverse);
  }
  void print(const algebra::Sequence& sequence) {
    separated(sequence.parts, "/", [this](const algebra::Path& part) { operand(part, PathPrecedence::sequence); });
  }
  void print(const algebra::Alternative& choice) {
    separated(choice.parts, "|", [this](const algebra::Path& part) { operand(part, PathPrecedence::alternative); });
  }
  void print(const algebra::Repeat& repeat) {
    operand(*repeat.path, PathPrecedence::repeat);
    out_ += repeat_suffix(repeat.min, repeat.max);
  }

  void print(const algebra::Expression& expression) { print(expression.form); }
  void print(const algebra::Exists& exists) { write("EXISTS ", exists.pattern); }
  void print(const algebra::Call& call) {
    const Precedence level = precedence_of(call.function);
    const std::string_view name = function_name(call.function);
    if (level == Precedence::primary) {
      call.unknown_iri.empty() ? print(name) : print_iri(call.unknown_iri);
      return print_arguments(call, 0);
    }
    if (level == Precedence::unary) out_ += name;
    operand(call.arguments[0], level, level == Precedence::sum || level == Precedence::product);
    if (call.function == Function::in || call.function == Function::not_in) {
      write(" ", name, " ");
      return print_arguments(call, 1);
    }
    for (size_t i = 1; i < call.arguments.size(); ++i) {
      write(" ", name, " ");
      operand(call.arguments[i], level);
    }
  }
  void print_arguments(const algebra::Call& call, size_t first) {
    out_ += '(';
    list(call.arguments, ", ", first);
    out_ += ')';
  }
  void print(const algebra::Aggregate& aggregate) {
    write(function_name(aggregate.function), aggregate.distinct ? "(DISTINCT " : "(");
    aggregate.argument ? print(*aggregate.argument) : print("*");
    if (aggregate.separator != " ") {
      out_ += "; SEPARATOR=";
      append_quoted(out_, aggregate.separator);
    }
    out_ += ')';
  }

  void print(const algebra::Pattern& pattern) { print(pattern.form); }
  void print(const Box<algebra::Pattern>& pattern) { print(pattern->form); }
  void print(const algebra::Triple& triple) { write(triple.subject, " ", triple.predicate, " ", triple.object); }
  void print(const algebra::PathTriple& triple) { write(triple.subject, " ", triple.path, " ", triple.object); }
  void print(const algebra::Basic& basic) {
    out_ += '{';
    list(basic.triples, " . ");
    if (!basic.triples.empty() && !basic.paths.empty()) out_ += " . ";
    list(basic.paths, " . ");
    out_ += '}';
  }
  void print_parts(std::string_view name, const std::vector<algebra::Pattern>& parts) {
    write(name, "(");
    list(parts, ", ");
    out_ += ')';
  }
  void print(const algebra::Join& join) { print_parts("Join", join.parts); }
  void print(const algebra::Union& branches) { print_parts("Union", branches.parts); }
  void print(const algebra::LeftJoin& join) {
    write("LeftJoin(", join.left, ", ", join.right);
    if (join.condition) write(", ", *join.condition);
    out_ += ')';
  }
  void print(const algebra::Minus& minus) { write("Minus(", minus.left, ", ", minus.right, ")"); }
  void print(const algebra::Filter& filter) { write("Filter(", filter.input, ", ", filter.condition, ")"); }
  void print(const algebra::Extend& extend) {
    write("Extend(", extend.input, ", ", extend.variable, ", ", extend.expression, ")");
  }
  void print(const algebra::Graph& graph) { write("Graph(", graph.name, ", ", graph.input, ")"); }
  void print(const algebra::Service& service) {
    write("Service(", service.endpoint, ", ", service.pattern, service.silent ? ", SILENT)" : ")");
  }
  void print(const algebra::ShortestPaths& paths) {
    write(paths.all ? "AllShortest(" : "Shortest(", paths.triple);
    for (const auto& [what, node] : paths.outputs) write(", ", path_service::name_of(what), " ", node);
    if (paths.max_length) write(", maxLength ", std::to_string(*paths.max_length));
    out_ += ')';
  }
  void print(const std::optional<Term>& cell) { cell ? print(*cell) : print("UNDEF"); }
  template <class Item>
  void print(const std::vector<Item>& items) {
    out_ += '[';
    list(items, " ");
    out_ += ']';
  }
  void print(const algebra::Values& values) { write("Values(", values.variables, ", ", values.rows, ")"); }
  void print(const algebra::Group& group) {
    write("Group(", group.input, ", ", group.keys);
    for (const algebra::Aggregate& aggregate : group.aggregates) write(", ", aggregate, " AS ", aggregate.result);
    out_ += ')';
  }
  void print(const algebra::Select& select) {
    write("Select(", select.input, ", ", select.projection);
    for (const auto& [key, descending] : select.order) write(descending ? ", DESC(" : ", ASC(", key, ")");
    if (select.distinct) out_ += ", DISTINCT";
    if (select.offset != 0) write(", OFFSET ", std::to_string(select.offset));
    if (select.limit) write(", LIMIT ", std::to_string(*select.limit));
    out_ += ')';
  }

  const Query& query_;
  std::string out_;
};

}  // namespace

std::string to_text(Variable variable, const Query& query) { return AlgebraPrinter::text_of(variable, query); }
std::string to_text(const Term& term, const Query& query) { return AlgebraPrinter::text_of(term, query); }
std::string to_text(const Node& node, const Query& query) { return AlgebraPrinter::text_of(node, query); }
std::string to_text(const algebra::Path& path, const Query& query) { return AlgebraPrinter::text_of(path, query); }

std::string to_text(const algebra::Expression& expression, const Query& query) {
  return AlgebraPrinter::text_of(expression, query);
}

std::string to_text(const algebra::Aggregate& aggregate, const Query& query) {
  return AlgebraPrinter::text_of(aggregate, query);
}

std::string to_text(const algebra::Pattern& pattern, const Query& query) {
  return AlgebraPrinter::text_of(pattern, query);
}

}  // namespace asterism
