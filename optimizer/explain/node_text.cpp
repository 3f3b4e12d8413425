#include "optimizer/explain/node_text.h"

#include <array>

#include <fmt/format.h>

#include "frontend/overloaded.h"
#include "frontend/sparql/path_service.h"
#include "frontend/sparql/printer.h"
#include "frontend/vocabulary.h"

namespace asterism {
namespace {

template <class Item, class Show>
std::string joined(const std::vector<Item>& items, std::string_view separator, const Show& show) {
  std::string text;
  for (const Item& item : items) text.append(&item == items.data() ? "" : separator).append(show(item));
  return text;
}

std::string_view kind_name(JoinKind kind) {
  return kind == JoinKind::inner ? "inner" : kind == JoinKind::left ? "optional" : "exists";
}

std::string_view phase_name(AggregatePhase phase) {
  return phase == AggregatePhase::whole ? "" : phase == AggregatePhase::partial ? "partial " : "final ";
}

std::string copy_note(Copy copy) {
  return copy == Copy::owned ? "" : copy == Copy::replicated ? " in the replica" : " by subject";
}

class DetailWriter {
 public:
  DetailWriter(const Plan& node, const Query& query) : node_(node), query_(query) {}

  std::string operator()(const op::Table& table) const {
    const ConstantRows& rows = *table.rows;
    if (rows.count == 1 && rows.cells.size() == 1 && rows.cells.front()) {
      return text(rows.columns.front()) + " = " + to_text(*rows.cells.front()->term, query_);
    }
    return text(rows.columns);
  }
  std::string operator()(const op::Scan& scan) const {
    return text(*scan.pattern, scan.permutation) + copy_note(scan.copy) + text(scan.range) +
           (scan.skipped != 0 ? fmt::format(", from row {}", scan.skipped) : "");
  }
  std::string operator()(const op::KeyScan& scan) const {
    std::string detail = fmt::format("{} keys {}", name(scan.permutation), text(scan.variable));
    if (scan.property) detail += " of " + text(Slot(*scan.property));
    if (scan.descending) detail += ", descending";
    if (scan.count) detail += ", counted as " + text(*scan.count);
    return detail + copy_note(scan.copy) + text(scan.range);
  }
  std::string operator()(const op::VertexScan& scan) const {
    return fmt::format("vertices {} of {}", text(scan.variable), to_text(scan.closure->path, query_));
  }
  std::string operator()(const op::NodeScan& scan) const { return "nodes " + text(scan.variable); }
  std::string operator()(const op::MergeJoin& join) const {
    return text(*join.pattern, join.permutation) + copy_note(join.copy) + (join.gallops ? ", galloping" : "") +
           text(join.range);
  }
  std::string operator()(const op::Intersect& intersect) const {
    const auto arm = [&](const op::Intersect::Arm& one) {
      return text(*one.pattern, one.permutation) + copy_note(one.copy);
    };
    return text(intersect.variable) + " in " + joined(intersect.arms, ", ", arm);
  }
  std::string operator()(const op::HashJoin& join) const {
    std::string keys = join.loose_key ? text(*join.loose_key) + " if bound" : text(join.keys.list());
    const auto add_key = [&](const std::string& key) { keys += (keys.empty() ? "" : " and ") + key; };
    if (join.value_key)
      add_key("the values of " + text(std::vector{join.value_key->of_probe, join.value_key->of_table}));
    if (join.band) add_key(text(join.band->key) + text(" from ", join.band->low) + text(" up to ", join.band->high));
    return fmt::format("{} on {}{}{}{}", kind_name(join.kind), keys.empty() ? "nothing" : keys,
                       join.direct ? ", by id" : "", join.condition ? " where " + text(*join.condition) : "",
                       mark(join.kind, join.mark));
  }
  static std::string_view index_note(const op::Reach& reach) {
    const std::optional<Closure::Index>& index = reach.closure->index;
    if (!index) return reach.one_by_one ? ", searched one by one" : ", searched";
    return static_cast<uint64_t>(index->property) >= first_kept_path ? ", kept index" : "";
  }
  std::string operator()(const op::Reach& reach) const {
    constexpr std::array strategies{"expand", "test", "match"};
    const Closure& closure = *reach.closure;
    return fmt::format("{} {} {} {} {}{}{}{}", strategies.at(static_cast<size_t>(reach.strategy)),
                       reach.direction == Direction::forward ? "forward" : "backward", text(closure.subject),
                       to_text(closure.path, query_), text(closure.object), text(closure.graph),
                       copy_note(reach.in_replica ? Copy::replicated : Copy::owned), index_note(reach));
  }
  std::string operator()(const op::Shortest& shortest) const {
    const logical::ShortestPaths& search = *shortest.search;
    const Closure& pairs = *search.pairs;
    const auto& repeat = std::get<algebra::Repeat>(pairs.path.form);
    std::string detail = fmt::format(
        "{} {} {} {} {}{}{}", search.all ? "all" : "one",
        !shortest.has_subject ? "backward"
        : shortest.has_object ? "from both ends"
                              : "forward",
        text(pairs.subject), to_text(repeat.min == 1 && repeat.max == 1U ? *repeat.path : pairs.path, query_),
        text(pairs.object), text(pairs.graph), copy_note(shortest.in_replica ? Copy::replicated : Copy::owned));
    if (search.max_length != UINT64_MAX) detail += fmt::format(", at most {} edges", search.max_length);
    for (const auto [what, variable] : shortest.outputs)
      detail += fmt::format(", {} {}", path_service::name_of(what), text(variable));
    return detail;
  }
  std::string operator()(const op::Service& service) const {
    const logical::Service& call = *service.call;
    std::vector<Variable> sent;
    for (const logical::Service::Column& column : call.columns) {
      if (column.is_certain && node_.inputs.front()->variables.has(column.variable)) sent.push_back(column.variable);
    }
    return (call.silent ? "SILENT " : "") +
           (call.endpoint_variable ? text(*call.endpoint_variable) : to_text(Term::iri(call.endpoint), query_)) +
           (sent.empty() ? "" : ", sending " + text(sent));
  }
  std::string operator()(const op::Apply& apply) const {
    return std::string(kind_name(apply.kind)) + mark(apply.kind, apply.mark);
  }
  std::string operator()(const op::Tally& tally) const { return "by " + text(tally.key); }
  std::string operator()(const op::Filter& filter) const {
    return text(filter.condition) + (filter.by_id ? ", by id" : "");
  }
  std::string operator()(const op::Weigh& weigh) const { return "by " + text(weigh.count); }
  std::string operator()(const op::Extend& extend) const {
    return text(extend.variable) + " = " + text(extend.expression);
  }
  std::string operator()(const op::Project& /*project*/) const { return text(node_.variables.list()); }
  std::string operator()(const op::Distinct& /*distinct*/) const { return text(node_.variables.list()); }
  std::string operator()(const op::Exchange& exchange) const {
    switch (exchange.destination) {
      case Destination::same_shard: break;
      case Destination::owner: return "to the owner of " + text(exchange.variable);
      case Destination::every_shard: return "to every shard";
      case Destination::first_shard: return "to the first shard";
    }
    return "among threads";
  }
  std::string operator()(const op::Aggregate& aggregate) const {
    std::string detail = joined(aggregate.aggregates, ", ", [&](const AggregateCall& call) {
      return fmt::format("{} = {}({}{})", text(call.result), function_name(call.function),
                         call.distinct ? "DISTINCT " : phase_name(call.phase),
                         call.argument ? text(*call.argument) : "*");
    });
    if (!aggregate.keys.empty()) detail += (detail.empty() ? "by " : " by ") + text(aggregate.keys);
    if (aggregate.merge_at.destination != Destination::same_shard) detail += ", sent " + (*this)(aggregate.merge_at);
    return detail;
  }
  std::string operator()(const op::Sort& sort) const {
    const auto key = [&](const SortKey& by) {
      return by.descending ? "DESC(" + text(by.variable) + ")" : text(by.variable);
    };
    return joined(sort.keys, " ", key) + (sort.limit ? fmt::format(", top {}", *sort.limit) : "") +
           (sort.presorted ? ", in index order" : "");
  }
  std::string operator()(const op::Slice& slice) const {
    const std::string within = slice.within.empty() ? "" : " for each " + text(slice.within.list());
    if (!slice.limit) return fmt::format("offset {}{}", slice.offset, within);
    return fmt::format("limit {}", *slice.limit) + (slice.offset != 0 ? fmt::format(" offset {}", slice.offset) : "") +
           within;
  }
  template <class Form>
    requires std::is_empty_v<Form>
  std::string operator()(const Form& /*form*/) const {
    return {};
  }

 private:
  static std::string name(Permutation permutation) {
    std::string upper(permutation_name(permutation));
    for (char& letter : upper) letter = static_cast<char>(std::toupper(letter));
    return upper;
  }
  std::string mark(JoinKind kind, Variable variable) const {
    return kind == JoinKind::mark ? ", as " + text(variable) : "";
  }
  std::string text(Variable variable) const { return to_text(variable, query_); }
  std::string text(const std::vector<Variable>& variables) const {
    return joined(variables, " ", [&](Variable variable) { return text(variable); });
  }
  std::string text(const Slot& slot) const {
    return variable_of(slot) != nullptr ? text(*variable_of(slot)) : to_text(*std::get<Constant>(slot).term, query_);
  }
  std::string text(const std::optional<op::RangeSeek>& range) const {
    return range ? ", in the ranges of " + text(*range->condition) : "";
  }
  std::string text(const std::string& side, const std::optional<op::Band::Limit>& limit) const {
    if (!limit) return {};
    return side + text(limit->value) + (limit->offset ? " + " + text(*limit->offset) : "");
  }
  std::string text(const ActiveGraph& graph) const {
    if (graph.variable) return " in " + text(*graph.variable);
    const auto& graphs = graph.scope.graphs;
    if (!graphs || *graphs == std::vector{TermId::none}) return {};
    return graphs->size() == 1 ? " in 1 graph" : fmt::format(" in {} graphs", graphs->size());
  }
  std::string text(const TriplePattern& pattern, Permutation permutation) const {
    const auto* property = std::get_if<Constant>(&pattern.predicate);
    const bool is_type = property != nullptr && property->term->text == vocabulary::rdf_type;
    return fmt::format("{} {} {} {}{}", name(permutation), text(pattern.subject),
                       is_type ? "a" : text(pattern.predicate), text(pattern.object), text(pattern.graph));
  }
  std::string text(const expr::Call& call) const {
    const auto argument = [&](const Expr& value) { return text(value); };
    const std::string symbol(function_name(call.function));
    const bool is_infix = call.function <= Function::logical_and ||
                          (call.function >= Function::equal && call.function <= Function::divide);
    if (is_infix) return "(" + joined(call.arguments, " " + symbol + " ", argument) + ")";
    return symbol + "(" + joined(call.arguments, ", ", argument) + ")";
  }
  std::string text(const Expr& expression) const {
    return std::visit(Overloaded{
                          [&](Variable variable) { return text(variable); },
                          [&](const Constant& constant) { return to_text(*constant.term, query_); },
                          [&](const expr::Call& call) { return text(call); },
                          [&](const expr::IsNode& form) { return "isNode(" + text(form.term) + ")"; },
                          [&](const expr::Tuple& form) { return text(form.variables.list()); },
                          [](const expr::Exists&) { return std::string("EXISTS"); },
                          [&](const expr::NodeGuard& form) { return text(*form.test); },
                      },
                      expression.form);
  }

  const Plan& node_;
  const Query& query_;
};

}  // namespace

std::string_view operator_name(const Plan& node) {
  using Name = std::string_view;
  return std::visit(Overloaded{
                        [](const op::Table&) -> Name { return "Values"; },
                        [](const op::Outer&) -> Name { return "Outer"; },
                        [](const op::Scan&) -> Name { return "DIS"; },
                        [](const op::KeyScan&) -> Name { return "DIS"; },
                        [](const op::VertexScan&) -> Name { return "DIS"; },
                        [](const op::NodeScan&) -> Name { return "DIS"; },
                        [](const op::MergeJoin&) -> Name { return "DMJ"; },
                        [](const op::Intersect&) -> Name { return "Intersect"; },
                        [](const op::HashJoin& join) -> Name { return join.band ? "DSJ" : "DHJ"; },
                        [](const op::Reach&) -> Name { return "DRJ"; },
                        [](const op::Shortest&) -> Name { return "Shortest"; },
                        [](const op::Service&) -> Name { return "Service"; },
                        [](const op::Apply&) -> Name { return "Apply"; },
                        [](const op::Fork&) -> Name { return "Fork"; },
                        [](const op::Tally&) -> Name { return "Tally"; },
                        [](const op::Union&) -> Name { return "Union"; },
                        [](const op::Filter&) -> Name { return "Filter"; },
                        [](const op::Weigh&) -> Name { return "Weigh"; },
                        [](const op::Extend&) -> Name { return "Extend"; },
                        [](const op::Project&) -> Name { return "Project"; },
                        [](const op::Exchange&) -> Name { return "Exchange"; },
                        [](const op::Share&) -> Name { return "Share"; },
                        [](const op::Distinct&) -> Name { return "Distinct"; },
                        [](const op::Aggregate&) -> Name { return "Aggregate"; },
                        [](const op::Sort&) -> Name { return "Sort"; },
                        [](const op::Slice&) -> Name { return "Slice"; },
                    },
                    node.op);
}

std::string operator_detail(const Plan& node, const Query& query) {
  return std::visit(DetailWriter(node, query), node.op);
}

}  // namespace asterism
