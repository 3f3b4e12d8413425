#include "optimizer/reuse/frequencies.h"

#include <algorithm>
#include <cmath>

#include "optimizer/estimates/edge_readers.h"
#include "optimizer/estimates/estimator.h"
#include "optimizer/estimates/range_shares.h"
#include "optimizer/facts/id_search.h"
#include "optimizer/logical/traversal.h"
#include "optimizer/ranges/filter_ranges.h"

namespace asterism {
namespace {

/// Of an argument's matches, this many are followed one step further.
constexpr uint64_t followed_matches = 32;
/// A query that has more frequencies than this is not followed further, so that looking stays cheaper than planning.
constexpr size_t most_followed_frequencies = 64;

bool is_argument(const Slot& slot) {
  const auto* constant = std::get_if<Constant>(&slot);
  return constant != nullptr && constant->argument;
}

bool is_variable(const Slot& slot, Variable variable) {
  return variable_of(slot) != nullptr && *variable_of(slot) == variable;
}

KnownEnds known_ends(End end, uint64_t id) {
  return end == End::subject ? KnownEnds{.subject = id} : KnownEnds{.object = id};
}

class FrequencyProbe {
 public:
  FrequencyProbe(const LogicalRef& root, const Store& store, const Arguments& arguments)
      : store_(store), arguments_(arguments), estimator_(store) {
    for_each_node(root, [&](const Logical& node) {
      if (const auto* table = std::get_if<logical::Table>(&node.form)) tables_.push_back(table->rows.get());
      if (const auto* optional = std::get_if<logical::Optional>(&node.form); optional != nullptr && optional->condition)
        add_filters(conjuncts_of(*optional->condition));
      const auto* form = std::get_if<logical::Conjunction>(&node.form);
      if (form == nullptr) return;
      add_filters(form->filters);
      triples_.insert(triples_.end(), form->triples.begin(), form->triples.end());
      closures_.insert(closures_.end(), form->closures.begin(), form->closures.end());
    });
  }

  Frequencies measure() && {
    for (const Box<TriplePattern>& triple : triples_) measure(triple);
    for (const Box<Closure>& closure : closures_) {
      if (is_argument(closure->subject) || is_argument(closure->object))
        found_.push_back(estimator_.estimate(closure).rows);
    }
    for (const ConstantRows* table : tables_) measure(*table);
    for (auto& [variable, conditions] : filters_)
      measure(variable, connect(Function::logical_and, std::move(conditions)));
    return std::move(found_);
  }

 private:
  /// Some of the terms that a variable takes, evenly spread, and how many rows each stands for.
  struct Terms {
    Variable variable{};
    std::vector<uint64_t> ids;
    double rows_each = 1;
  };

  /// Null where there is nothing to read on this machine.
  std::unique_ptr<EdgeReader> reader_of(const TriplePattern& triple) const {
    const auto* property = std::get_if<Constant>(&triple.predicate);
    const bool is_readable = property != nullptr && property->id != TermId::none && has_all_shards(store_);
    return is_readable ? read_property(store_, property->id) : nullptr;
  }

  void measure(const Box<TriplePattern>& triple) {
    if (!is_argument(triple->subject) && !is_argument(triple->object)) return;
    found_.push_back(estimator_.estimate(triple).rows);

    const End known = is_argument(triple->subject) ? End::subject : End::object;
    const Variable* other = variable_of(known == End::subject ? triple->object : triple->subject);
    const std::unique_ptr<EdgeReader> reader = other != nullptr ? reader_of(*triple) : nullptr;
    if (!reader) return;
    const TermId id = std::get<Constant>(known == End::subject ? triple->subject : triple->object).id;
    const KnownEnds ends = known_ends(known, static_cast<uint64_t>(id));
    const uint64_t matches = reader->count(ends).value_or(0);
    follow(pick(*other, matches,
                [&](uint64_t position) {
                  const Edge edge = reader->at(ends, position);
                  return known == End::subject ? edge.to : edge.from;
                }),
           triple.get());
  }

  void measure(const ConstantRows& table) {
    if (std::ranges::none_of(table.cells, [](const auto& cell) { return cell && cell->argument; })) return;
    for (size_t column = 0; column < table.columns.size(); ++column) {
      follow(pick(table.columns[column], table.count,
                  [&](uint64_t row) {
                    const std::optional<Constant>& cell = table.cells[row * table.columns.size() + column];
                    return static_cast<uint64_t>(cell ? cell->id : TermId::none);
                  }),
             nullptr);
    }
  }

  void add_filters(const std::vector<Expr>& conditions) {
    for (const Expr& condition : conditions) {
      if (range_use(condition) == RangeUse::none || has_exists(condition)) continue;
      const std::vector<Variable> read = mentioned_variables(condition).list();
      if (read.size() == 1) filters_[read.front()].push_back(condition);
    }
  }

  /// Notes how many triples of each pattern the filters on a variable leave.
  void measure(Variable variable, const Expr& condition) {
    const IdRanges ranges = ranges_of(condition, store_.dictionary(), arguments_);
    for (const Box<TriplePattern>& triple : triples_) {
      if (found_.size() >= 2 * most_followed_frequencies) return;
      if (const auto shares = shares_within(ranges, *triple, variable, store_))
        found_.push_back(shares->candidates() * shares->triples);
    }
  }

  template <class IdAt>
  static Terms pick(Variable variable, uint64_t count, const IdAt& id_at) {
    const uint64_t picks = std::min(count, followed_matches);
    Terms terms{variable, {}, picks == 0 ? 0 : static_cast<double>(count) / static_cast<double>(picks)};
    for (uint64_t pick = 0; pick < picks; ++pick) terms.ids.push_back(id_at(pick * count / picks));
    return terms;
  }

  /// Notes how many rows the terms lead to in each other pattern that has their variable at one end.
  void follow(const Terms& terms, const TriplePattern* source) {
    for (const Box<TriplePattern>& triple : triples_) {
      const std::optional<End> end = joining_end(triple->subject, triple->object, terms.variable);
      if (!end || triple.get() == source || has_one_row_per_key(*triple, *end)) continue;
      if (const auto reader = reader_of(*triple)) add_matches(terms, *end, *reader);
    }
    for (const Box<Closure>& closure : closures_) {
      const std::optional<End> end = joining_end(closure->subject, closure->object, terms.variable);
      if (!end || !closure->index || !has_all_shards(store_)) continue;
      add_matches(terms, *end, *read_closure(store_, *closure->index, closure->reflexive));
    }
  }

  std::optional<End> joining_end(const Slot& subject, const Slot& object, Variable variable) const {
    if (found_.size() >= most_followed_frequencies) return std::nullopt;
    if (is_variable(subject, variable) && variable_of(object) != nullptr) return End::subject;
    if (is_variable(object, variable) && variable_of(subject) != nullptr) return End::object;
    return std::nullopt;
  }

  /// Such a pattern has no hubs.
  bool has_one_row_per_key(const TriplePattern& triple, End end) const {
    const auto* property = std::get_if<Constant>(&triple.predicate);
    const TripleCounts counts = property != nullptr ? store_.statistics().counts(property->id) : TripleCounts{};
    return counts.triples == (end == End::subject ? counts.subjects : counts.objects);
  }

  void add_matches(const Terms& terms, End end, EdgeReader& reader) {
    double matches = 0;
    for (const uint64_t id : terms.ids) matches += static_cast<double>(reader.count(known_ends(end, id)).value_or(1));
    found_.push_back(matches * terms.rows_each);
  }

  const Store& store_;
  const Arguments& arguments_;
  Estimator estimator_;
  std::vector<Box<TriplePattern>> triples_;
  std::vector<Box<Closure>> closures_;
  std::vector<const ConstantRows*> tables_;
  std::map<Variable, std::vector<Expr>> filters_;  ///< Those that ranges of ids can stand in for.
  Frequencies found_;
};

}  // namespace

Frequencies frequencies_of(const LogicalQuery& query, const Store& store, const Arguments& arguments) {
  return FrequencyProbe(query.root, store, arguments).measure();
}

std::optional<double> distance_within_reach(const Frequencies& planned, double cost, const Frequencies& wanted) {
  // Between a handful of rows and none, no choice of plan matters.
  constexpr double handful = 4;
  constexpr double like_frequency = 2.5;
  // A plan that ends long before a new one could be made is good enough for constants that are further apart.
  constexpr double like_frequency_if_short = 16;
  constexpr double short_run = 400000;

  if (planned.size() != wanted.size()) return std::nullopt;
  double distance = 1;
  double growth = 1;
  for (size_t i = 0; i < planned.size(); ++i) {
    const double ratio = (wanted[i] + handful) / (planned[i] + handful);
    distance = std::max({distance, ratio, 1 / ratio});
    growth = std::max(growth, ratio);
  }
  const bool is_short = cost * growth <= short_run;
  return distance <= (is_short ? like_frequency_if_short : like_frequency) ? std::optional(distance) : std::nullopt;
}

}  // namespace asterism
