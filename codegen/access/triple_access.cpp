#include "codegen/access/triple_access.h"

#include "codegen/access/graph_column.h"
#include "optimizer/logical/closure_index.h"

namespace asterism::codegen {

TripleAccess::TripleAccess(PipelineBuilder& pipeline, const TriplePattern& pattern, Permutation permutation, Copy copy,
                           IdLoop range, Demand demand, const Consumer& consumer)
    : pipeline_(pipeline),
      pattern_(pattern),
      permutation_(permutation),
      copy_(copy),
      range_(std::move(range)),
      demand_(std::move(demand)),
      consumer_(consumer),
      name_(name_of_runs(permutation, std::get_if<Constant>(&pattern.predicate))),
      key_(key_position(permutation)) {
  const std::array<Position, 4> positions = positions_of(permutation);
  columns_.assign(std::ranges::find(positions, key_) + 1, positions.end());
  if (ignores_graphs(pattern, pipeline.program().facts)) std::erase(columns_, Position::graph);
}

const Variable* TripleAccess::property_variable() const {
  return is_property_major(permutation_) ? variable_of(pattern_.predicate) : nullptr;
}

TripleAccess::Properties TripleAccess::open_properties() {
  const Reg all = pipeline_.bind_pointer(bind::Properties{permutation_}, name_);
  return pipeline_.emit().hoisted([&] {
    return Properties{Directory(all.advanced(offsetof(PropertyRuns, directory), 1)),
                      all.pointer_at(offsetof(PropertyRuns, runs))};
  });
}

void TripleAccess::open_property(const Properties& properties, Reg number) {
  arrays_.emplace(properties.runs.advanced(number, sizeof(Runs)), permutation_, RunsShape{}, columns_.size(), name_);
}

void TripleAccess::open_runs(const Row& row, double expected_rows) {
  const Constant* property = constant_property();
  if (!is_known(key_, row) || !RunArrays::is_sought_in_layers(pipeline_, permutation_, property, expected_rows)) {
    arrays_ = RunArrays::of(pipeline_, permutation_, copy_, property, columns_.size());
    return;
  }
  const auto open = [&] {
    arrays_ = RunArrays::of_key(pipeline_, permutation_, copy_, property, columns_.size(), known_value(key_, row));
  };
  key_is_constant() ? pipeline_.emit().hoisted(open) : open();
}

bool TripleAccess::is_known(Position position, const Row& row) const {
  const Variable* variable = variable_at(position);
  if (variable != nullptr) return row.has(*variable);
  const auto& graphs = pattern_.graph.scope.graphs;
  return position != Position::graph || (graphs && graphs->size() == 1);
}

Reg TripleAccess::known_value(Position position, const Row& row) {
  if (position != Position::graph) return pipeline_.value_of(slot_at(pattern_, position), row);
  if (pattern_.graph.variable) return row[*pattern_.graph.variable];
  return pipeline_.bind_word(bind::Word{static_cast<uint64_t>(pattern_.graph.scope.graphs->front())});
}

/// Whether the rows that agree on all before the column are at most one.
bool TripleAccess::has_one_row(size_t column) const {
  return arrays_->has_one_row_per_key() || column == columns_.size();
}

/// `first` is where the value would be in the next column.
TripleAccess::Candidates TripleAccess::narrow(const Candidates& candidates, Reg first, Reg value,
                                              const Label& absent) const {
  const SortedArray& column = arrays_->columns[candidates.column];
  if (!arrays_->has_one_row_per_key()) absent.jump_if(equal(first, candidates.rows.end));
  absent.jump_if(differ(column[first], value));
  const size_t next = candidates.column + 1;
  const Reg end = has_one_row(next) ? first + 1 : column.gallop(first + 1, candidates.rows.end, value + 1);
  return {{first, end}, next, candidates.run_begin};
}

TripleAccess::Candidates TripleAccess::seek_constants() {
  return pipeline_.emit().hoisted([&] {
    const Label absent(pipeline_.emit(), "seek." + name_ + ".absent");
    const Label done(pipeline_.emit(), "seek." + name_ + ".end");
    Candidates found{arrays_->run_of(arrays_->directory.find(known_value(key_, {}), absent))};
    while (found.column < columns_.size() && is_constant(columns_[found.column])) {
      const Reg value = known_value(columns_[found.column], {});
      const Reg first = arrays_->has_one_row_per_key()
                            ? found.rows.begin
                            : arrays_->columns[found.column].lower_bound(found.rows.begin, found.rows.end, value);
      found = narrow(found, first, value, absent);
    }
    done.jump({found.rows.begin, found.rows.end});
    absent.enter();
    const std::vector<Reg> rows = done.fall_in({0, 0});
    return Candidates{{rows[0].named(name_ + ".begin"), rows[1].named(name_ + ".end")}, found.column, rows[0]};
  });
}

void TripleAccess::seek(const Row& row, bool gallops, double expected_rows) {
  const Label done(pipeline_.emit(), "seek." + name_ + ".done");
  done.jump_if(pipeline_.emit().flag(has_no_graph()));
  const Variable* property = property_variable();
  if (property != nullptr) {
    const Properties properties = open_properties();
    open_property(properties, properties.directory.find(row[*property], done));
  } else {
    open_runs(row, expected_rows);
  }
  if (property == nullptr && key_is_constant()) {
    const Candidates found = seek_constants();
    done.jump_if(equal(found.rows.begin, found.rows.end));
    descend(row, found, gallops);
  } else if (is_known(key_, row)) {
    const Reg key = known_value(key_, row);
    if (key_ == Position::graph && pattern_.graph.variable)
      done.jump_unless(is_in_scope(pipeline_, pattern_.graph.scope, key));
    const RowRange run = arrays_->run_of(arrays_->directory.find(key, done));
    descend(row, {run, 0, run.begin}, false);
  } else {
    for_each_key(row, arrays_->all_keys(), std::nullopt);
  }
  done.fall_in();
}

bool TripleAccess::ignores_key() const {
  const Variable key = *variable_at(key_);
  // The rows of one triple in several graphs, and those with a constant, are told apart within their key's run.
  const auto needs_key = [&](Position column) {
    return column == Position::graph || is_constant(column) || *variable_at(column) == key;
  };
  return key_ != Position::graph && !demand_.variables.has(key) && std::ranges::none_of(columns_, needs_key);
}

void TripleAccess::pass_count(const Row& row, RowRange rows) const {
  pipeline_.pass_counted(row, rows.end - rows.begin, demand_.multiplicity, consumer_);
}

void TripleAccess::for_each_key(const Row& row, RowRange keys, std::optional<RowRange> morsel) {
  const Variable variable = *variable_at(key_);
  const bool is_narrowed = range_.narrows(&variable);
  const bool counts = is_narrowed && ignores_key() && only_counts(row, 0);
  const auto within_morsel = [&](RowRange rows) {
    return morsel ? RowRange{maximum(rows.begin, morsel->begin), minimum(rows.end, morsel->end)} : rows;
  };
  const auto visit_keys = [&](RowRange numbers) {
    if (counts) return pass_count(row, within_morsel(arrays_->rows_of(numbers)));
    const Label next(pipeline_.emit(), "scan." + name_ + ".next_key");
    const Reg key = arrays_->directory.keys[numbers.begin].named(pipeline_.program().name_of(variable));
    if (key_ == Position::graph) next.jump_unless(is_in_scope(pipeline_, pattern_.graph.scope, key));
    const RowRange run = arrays_->run_of(numbers.begin);
    descend(row.with(variable, key), {arrays_->has_one_row_per_key() ? run : within_morsel(run), 0, run.begin}, false);
    next.fall_in();
  };
  const std::string name = "scan." + name_ + ".keys";
  if (is_narrowed) return range_.run(name, arrays_->directory.keys, keys, {.in_bulk = counts}, visit_keys);
  pipeline_.for_range(name, keys.begin, keys.end, [&](Reg number) { visit_keys({number}); });
}

/// Goes on from where the last row's search ended, unless this row's value lies before that.
Reg TripleAccess::resume_search(const Candidates& candidates, Reg value) {
  const SortedArray& column = arrays_->columns[candidates.column];
  const auto [place, last] = pipeline_.emit().hoisted([&] {
    return std::pair(Local(candidates.rows.begin, name_ + ".place"), Local(pipeline_.word(0), name_ + ".last"));
  });
  const Reg first =
      column.gallop(select(value >= last.get(), place.get(), candidates.rows.begin), candidates.rows.end, value);
  place.set(first);
  last.set(value);
  return first;
}

/// Whether the columns from this one on only multiply the row.
bool TripleAccess::only_counts(const Row& row, size_t column) const {
  VariableSet seen;
  for (; column < columns_.size(); ++column) {
    const Variable* variable = variable_at(columns_[column]);
    if (columns_[column] == Position::graph || variable == nullptr) return false;
    if (row.has(*variable) || demand_.variables.has(*variable) || seen.has(*variable)) return false;
    seen.add(*variable);
  }
  return demand_.counts_suffice();
}

/// There is at least one candidate.
void TripleAccess::descend(const Row& row, Candidates candidates, bool gallops) {
  const Label done(pipeline_.emit(), "match." + name_ + ".done");
  while (candidates.column < columns_.size() && columns_[candidates.column] != Position::graph &&
         is_known(columns_[candidates.column], row)) {
    const Reg value = known_value(columns_[candidates.column], row);
    const RowRange rows = candidates.rows;
    const Reg first = arrays_->has_one_row_per_key() ? rows.begin
                      : std::exchange(gallops, false)
                          ? resume_search(candidates, value)
                          : arrays_->columns[candidates.column].lower_bound(rows.begin, rows.end, value);
    candidates = narrow(candidates, first, value, done);
  }
  const RowRange rows = candidates.rows;
  if (candidates.column < columns_.size() && range_.narrows(variable_at(columns_[candidates.column]))) {
    const bool counts = only_counts(row, candidates.column);
    range_.run("scan." + name_, arrays_->columns[candidates.column], rows, {.in_bulk = counts},
               [&](RowRange found) { counts ? pass_count(row, found) : visit(row, candidates, found.begin); });
  } else if (has_one_row(candidates.column)) {
    visit(row, candidates, rows.begin);
  } else if (only_counts(row, candidates.column)) {
    pass_count(row, rows);
  } else {
    pipeline_.for_range("scan." + name_, rows.begin, rows.end, [&](Reg index) { visit(row, candidates, index); });
  }
  done.fall_in();
}

void TripleAccess::visit(Row row, const Candidates& candidates, Reg index) {
  const Label skip(pipeline_.emit(), "scan." + name_ + ".next");
  for (size_t column = candidates.column; column < columns_.size(); ++column) {
    const Position position = columns_[column];
    const Reg value = arrays_->columns[column][index];
    const Variable* variable = variable_at(position);
    const bool known = is_known(position, row);
    if (known) skip.jump_if(differ(value, known_value(position, row)));
    if (position == Position::graph && (variable != nullptr || !known))
      check_graph(pipeline_, pattern_.graph.scope, *arrays_, candidates.run_begin, index, skip);
    if (!known && variable != nullptr) row.cells[*variable] = value.named(pipeline_.program().name_of(*variable));
  }
  consumer_(row);
  skip.fall_in();
}

}  // namespace asterism::codegen
