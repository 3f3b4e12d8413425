#include "codegen/access/triple_access.h"

#include "codegen/access/id_list.h"

namespace asterism::codegen {

std::string short_name(std::string_view iri) {
  constexpr size_t longest = 32;
  return std::string(iri.substr(iri.find_last_of("/#:") + 1, longest));
}

TripleAccess::TripleAccess(PipelineBuilder& pipeline, const TriplePattern& pattern, Permutation permutation,
                           Demand demand, const Consumer& consumer)
    : pipeline_(pipeline),
      pattern_(pattern),
      permutation_(permutation),
      demand_(std::move(demand)),
      consumer_(consumer) {
  Facts& facts = pipeline.program().facts;
  const std::array<Position, 4> positions = positions_of(permutation);
  const auto* key = positions.begin() + (is_property_major(permutation) ? 1 : 0);
  key_ = *key;
  columns_.assign(key + 1, positions.end());
  if (facts.has_no_named_graphs()) std::erase(columns_, Position::graph);
  const auto* property = std::get_if<Constant>(&pattern.predicate);
  name_ = property != nullptr ? short_name(property->term->text) : std::string(permutation_name(permutation));
  if (property != nullptr && is_property_major(permutation)) {
    one_row_per_key_ =
        facts.prove(fact::OneRowPerKey{property->id, key_ == Position::subject ? End::subject : End::object});
  }
}

void TripleAccess::open(Reg runs, Ranks ranked) {
  const size_t bytes = pipeline_.program().id_bytes();
  arrays_ = Arrays{Directory(runs.advanced(offsetof(Runs, directory), 1), bytes, ranked),
                   {runs.pointer_at(offsetof(Runs, offsets)).named(name_ + ".offsets"), bytes}};
  for (size_t i = 0; i < columns_.size(); ++i) {
    arrays_->columns.push_back(
        {runs.pointer_at(offsetof(Runs, columns) + i * sizeof(void*)).named(name_ + ".column"), bytes});
  }
}

void TripleAccess::open_constant_runs() {
  const TermId property = is_property_major(permutation_) ? std::get<Constant>(pattern_.predicate).id : TermId::none;
  const bool is_flat = pipeline_.program().facts.prove(fact::FlatDirectory{permutation_, property});
  const Ranks ranked = is_flat ? Ranks::one_level : Ranks::any_levels;
  pipeline_.emit().hoisted([&] { open(pipeline_.bind_pointer(bind::Index{permutation_, property}, name_), ranked); });
}

const Variable* TripleAccess::variable_at(Position position) const {
  if (position == Position::graph) return pattern_.graph.variable ? &*pattern_.graph.variable : nullptr;
  return variable_of(slot_at(pattern_, position));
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

bool TripleAccess::key_is_constant() const { return is_known(key_, {}); }

RowRange TripleAccess::run_of(Reg key_number) const {
  if (!one_row_per_key_) return {arrays_->offsets[key_number], arrays_->offsets[key_number + 1]};
  const Reg row = pipeline_.emit().hoisted([&] { return arrays_->offsets[pipeline_.word(0)]; }) + key_number;
  return {row, row + 1};
}

/// Whether the rows that agree on all before the column are at most one.
bool TripleAccess::has_one_row(size_t column) const { return one_row_per_key_ || column == columns_.size(); }

/// `first` is where the value would be in the next column.
TripleAccess::Candidates TripleAccess::narrow(const Candidates& candidates, Reg first, Reg value,
                                              const Label& absent) const {
  const SortedArray& column = arrays_->columns[candidates.column];
  if (!one_row_per_key_) absent.jump_if(equal(first, candidates.rows.end));
  absent.jump_if(differ(column[first], value));
  const size_t next = candidates.column + 1;
  const Reg end = has_one_row(next) ? first + 1 : column.gallop(first + 1, candidates.rows.end, value + 1);
  return {{first, end}, next, candidates.run_begin};
}

TripleAccess::Candidates TripleAccess::seek_constants() {
  return pipeline_.emit().hoisted([&] {
    const Label absent(pipeline_.emit(), "seek." + name_ + ".absent");
    const Label done(pipeline_.emit(), "seek." + name_ + ".end");
    Candidates found{run_of(arrays_->directory.find(known_value(key_, {}), absent))};
    while (found.column < columns_.size() && is_constant(columns_[found.column])) {
      const Reg value = known_value(columns_[found.column], {});
      const Reg first = one_row_per_key_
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

void TripleAccess::scan() {
  open_constant_runs();
  Emitter& emit = pipeline_.emit();
  const Directory& directory = arrays_->directory;
  const Row row = pipeline_.empty_row();
  Candidates all = key_is_constant() ? seek_constants() : emit.hoisted([&] {
    const Reg first = arrays_->offsets[emit.word(0)];
    return Candidates{{first, arrays_->offsets[directory.key_count]}, 0, first};
  });
  if (!has_no_graph()) pipeline_.set_source_rows(emit.hoisted([&] { return all.rows.end - all.rows.begin; }));
  const RowRange morsel{all.rows.begin + pipeline_.morsel_begin(), all.rows.begin + pipeline_.morsel_end()};
  when(morsel.begin < morsel.end, "scan." + name_ + ".done", [&] {
    if (key_is_constant()) return descend(row, {morsel, all.column, all.run_begin}, false);
    const Variable key = *variable_at(key_);
    const bool has_graphs = !pipeline_.program().facts.has_no_named_graphs();
    const auto needs_key = [&](Position column) { return is_constant(column) || *variable_at(column) == key; };
    if (!has_graphs && !demand_.variables.has(key) && std::ranges::none_of(columns_, needs_key)) {
      if (only_counts(row, 0))
        return pipeline_.pass_counted(row, morsel.end - morsel.begin, demand_.multiplicity, consumer_);
      return pipeline_.for_range("scan." + name_, morsel.begin, morsel.end, [&](Reg index) { visit(row, all, index); });
    }
    if (one_row_per_key_) return for_each_key(row, {pipeline_.morsel_begin(), pipeline_.morsel_end()}, std::nullopt);
    const Reg first_key = arrays_->offsets.lower_bound(emit.word(1), directory.key_count, morsel.begin + 1) - 1;
    for_each_key(row, {first_key, arrays_->offsets.gallop(first_key + 1, directory.key_count, morsel.end)}, morsel);
  });
}

void TripleAccess::seek(const Row& row, bool gallops) {
  const Label done(pipeline_.emit(), "seek." + name_ + ".done");
  done.jump_if(pipeline_.emit().flag(has_no_graph()));
  const Variable* property = is_property_major(permutation_) ? variable_of(pattern_.predicate) : nullptr;
  if (property != nullptr) {
    const Reg all = pipeline_.bind_pointer(bind::Properties{permutation_}, name_);
    const auto [directory, runs] = pipeline_.emit().hoisted([&] {
      return std::pair(Directory(all.advanced(offsetof(PropertyRuns, directory), 1), pipeline_.program().id_bytes()),
                       all.pointer_at(offsetof(PropertyRuns, runs)));
    });
    open(runs.advanced(directory.find(row[*property], done), sizeof(Runs)), Ranks::any_levels);
  } else {
    open_constant_runs();
  }
  if (property == nullptr && key_is_constant()) {
    const Candidates found = seek_constants();
    done.jump_if(equal(found.rows.begin, found.rows.end));
    descend(row, found, gallops);
  } else if (is_known(key_, row)) {
    const Reg key = known_value(key_, row);
    if (key_ == Position::graph && pattern_.graph.variable) done.jump_unless(in_scope(key));
    const RowRange run = run_of(arrays_->directory.find(key, done));
    descend(row, {run, 0, run.begin}, false);
  } else {
    for_each_key(row, {pipeline_.word(0), arrays_->directory.key_count}, std::nullopt);
  }
  done.fall_in();
}

void TripleAccess::for_each_key(const Row& row, RowRange keys, std::optional<RowRange> morsel) {
  const Variable variable = *variable_at(key_);
  pipeline_.for_range("scan." + name_ + ".keys", keys.begin, keys.end, [&](Reg number) {
    const Label next(pipeline_.emit(), "scan." + name_ + ".next_key");
    const Reg key = arrays_->directory.keys[number].named(pipeline_.program().name_of(variable));
    if (key_ == Position::graph) next.jump_unless(in_scope(key));
    const RowRange run = run_of(number);
    const RowRange rows = morsel ? RowRange{maximum(run.begin, morsel->begin), minimum(run.end, morsel->end)} : run;
    descend(row.with(variable, key), {rows, 0, run.begin}, false);
    next.fall_in();
  });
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
    const Reg first = one_row_per_key_ ? rows.begin
                      : std::exchange(gallops, false)
                          ? resume_search(candidates, value)
                          : arrays_->columns[candidates.column].lower_bound(rows.begin, rows.end, value);
    candidates = narrow(candidates, first, value, done);
  }
  const RowRange rows = candidates.rows;
  if (has_one_row(candidates.column)) {
    visit(row, candidates, rows.begin);
  } else if (only_counts(row, candidates.column)) {
    pipeline_.pass_counted(row, rows.end - rows.begin, demand_.multiplicity, consumer_);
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
    if (position == Position::graph && (variable != nullptr || !known)) check_graph(candidates, index, skip);
    if (!known && variable != nullptr) row.cells[*variable] = value.named(pipeline_.program().name_of(*variable));
  }
  consumer_(row);
  skip.fall_in();
}

/// Skips a row outside the scope and, where graphs are merged, one whose triple an earlier row has given.
void TripleAccess::check_graph(const Candidates& candidates, Reg index, const Label& skip) {
  const SortedArray& graphs = arrays_->columns.back();
  skip.jump_unless(in_scope(graphs[index]));
  if (pattern_.graph.scope.separately) return;
  const Label look_back(pipeline_.emit(), "graphs.earlier");
  const Label is_first(pipeline_.emit(), "graphs.first");
  look_back.jump({index});
  const Reg later = look_back.enter_loop().front();
  is_first.jump_if(equal(later, candidates.run_begin));
  const Reg earlier = later - 1;
  for (size_t column = 0; column + 1 < columns_.size(); ++column) {
    is_first.jump_if(differ(arrays_->columns[column][earlier], arrays_->columns[column][index]));
  }
  skip.jump_if(in_scope(graphs[earlier]));
  look_back.jump({earlier});
  is_first.enter();
}

Reg TripleAccess::in_scope(Reg graph) {
  const GraphScope& scope = pattern_.graph.scope;
  if (!scope.graphs) return scope.separately ? differ(graph, 0) : pipeline_.emit().flag(true);
  if (has_no_graph()) return pipeline_.emit().flag(false);
  auto& constants = pipeline_.program().result.program.constants;
  const Reg ids = pipeline_.bind_pointer(bind::Constants{static_cast<ConstantIndex>(constants.size())}, "graphs");
  constants.insert(constants.end(), scope.graphs->begin(), scope.graphs->end());
  return is_listed(pipeline_, graph, ids, scope.graphs->size());
}

}  // namespace asterism::codegen
