// How a triple pattern is read as a pipeline's source. Morsels count rows, so that threads share a key that has many.
#include "codegen/access/triple_access.h"

namespace asterism::codegen {

RowRange TripleAccess::morsel_of(RowRange all, uint64_t skipped) {
  const Reg first = pipeline_.emit().hoisted([&] {
    const Reg begin =
        skipped == 0 ? all.begin : all.begin + minimum(all.end - all.begin, pipeline_.bind_word(bind::Word{skipped}));
    if (!has_no_graph()) pipeline_.set_source_rows(all.end - begin);
    return begin;
  });
  return {first + pipeline_.morsel_begin(), first + pipeline_.morsel_end()};
}

void TripleAccess::scan(uint64_t skipped, double expected_rows) {
  if (property_variable() != nullptr) return scan_properties(skipped);
  if (!key_is_constant() && RunArrays::is_read_in_layers(pipeline_, permutation_, constant_property(), expected_rows))
    return scan_pieces(skipped);
  open_runs({}, expected_rows);
  Emitter& emit = pipeline_.emit();
  if (!key_is_constant()) {
    const RowRange all = emit.hoisted([&] {
      const bool is_narrowed = range_.narrows(variable_at(key_));
      return arrays_->rows_of(is_narrowed ? range_.hull(arrays_->directory.keys, arrays_->all_keys())
                                          : arrays_->all_keys());
    });
    return scan_runs(pipeline_.empty_row(), morsel_of(all, skipped));
  }
  Candidates found = seek_constants();
  if (found.column < columns_.size() && range_.narrows(variable_at(columns_[found.column]))) {
    found.rows = emit.hoisted([&] { return range_.hull(arrays_->columns[found.column], found.rows); });
  }
  found.rows = morsel_of(found.rows, skipped);
  when(found.rows.begin < found.rows.end, "scan." + name_ + ".done",
       [&] { descend(pipeline_.empty_row(), found, false); });
}

/// The runs of all properties lie one after the other, and so do their rows.
void TripleAccess::scan_properties(uint64_t skipped) {
  Emitter& emit = pipeline_.emit();
  const Properties properties = open_properties();
  const Reg count = properties.directory.key_count;
  const auto rows_of = [&](Reg number) {
    open_property(properties, number);
    return arrays_->rows_of(arrays_->all_keys());
  };
  const RowRange all = emit.hoisted([&] {
    const Label known(emit, "properties.rows");
    known.jump_if(equal(count, 0), {0, 0});
    const Reg begin = rows_of(emit.word(0)).begin;
    const std::vector<Reg> rows = known.fall_in({begin, rows_of(count - 1).end});
    return RowRange{rows[0], rows[1]};
  });

  const RowRange morsel = morsel_of(all, skipped);
  const SortedArray begins{[&](Reg number) { return rows_of(number).begin; }};
  const SortedArray ends{[&](Reg number) { return rows_of(number).end; }};
  const Reg first = ends.lower_bound(emit.word(0), count, morsel.begin + 1);
  const Reg end = begins.lower_bound(first, count, morsel.end);
  pipeline_.for_range("scan.properties", first, end, [&](Reg number) {
    const RowRange rows = rows_of(number);
    const Variable property = *property_variable();
    const Row row = pipeline_.empty_row().with(
        property, properties.directory.keys[number].named(pipeline_.program().name_of(property)));
    scan_runs(row, {maximum(rows.begin, morsel.begin), minimum(rows.end, morsel.end)});
  });
}

void TripleAccess::scan_pieces(uint64_t skipped) {
  Emitter& emit = pipeline_.emit();
  const Reg list = pipeline_.bind_pointer(bind::Pieces{index_binding(permutation_, copy_, constant_property())}, name_);
  const Reg pieces = emit.hoisted([&] { return list.pointer_at(offsetof(RunsPieces, pieces)).named("pieces"); });
  const Reg count = emit.hoisted([&] { return list.word_at(offsetof(RunsPieces, count)).named("pieces.count"); });
  const SortedArray rows_before{
      [&](Reg number) { return pieces.advanced(number, sizeof(RunsPiece)).word_at(offsetof(RunsPiece, rows_before)); }};
  const RowRange morsel = morsel_of({emit.word(0), emit.hoisted([&] { return rows_before[count]; })}, skipped);
  const Reg first = rows_before.lower_bound(emit.word(1), count + 1, morsel.begin + 1) - 1;
  const Reg end = rows_before.lower_bound(first, count, morsel.end);
  pipeline_.for_range("scan.pieces", first, end, [&](Reg number) {
    const Reg piece = pieces.advanced(number, sizeof(RunsPiece));
    arrays_.emplace(piece.pointer_at(offsetof(RunsPiece, runs)), permutation_, RunsShape{}, columns_.size(), name_);
    const Reg first_key = piece.word_at(offsetof(RunsPiece, first_key));
    const Reg before = rows_before[number];
    const Reg shift = arrays_->rows_of({first_key, first_key}).begin - before;
    const Reg begin = maximum(before, morsel.begin) + shift;
    scan_runs(pipeline_.empty_row(), {begin, minimum(rows_before[number + 1], morsel.end) + shift});
  });
}

void TripleAccess::scan_runs(const Row& row, RowRange rows) {
  when(rows.begin < rows.end, "scan." + name_ + ".done", [&] {
    if (!ignores_key() || range_.narrows(variable_at(key_))) return for_each_key(row, arrays_->keys_of(rows), rows);
    if (only_counts(row, 0)) return pass_count(row, rows);
    pipeline_.for_range("scan." + name_, rows.begin, rows.end,
                        [&](Reg index) { visit(row, {rows, 0, rows.begin}, index); });
  });
}

}  // namespace asterism::codegen
