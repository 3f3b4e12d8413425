#pragma once

#include <cstdint>
#include <span>

#include "runtime/functions/accumulator.h"
#include "runtime/functions/call_site.h"
#include "runtime/functions/term_memo.h"
#include "runtime/program/code_views.h"
#include "runtime/program/entry_symbol.h"
#include "runtime/program/path_views.h"

// What generated code calls for groups, paths and expressions. An entry point that fails, or finds its pipeline halted,
// does not return to that code.
namespace asterism::entry {

/// Adds a group that the table lacks, and returns its entry. Other entries may move.
uint64_t* add_group(GroupSlots* groups, uint64_t hash, const Value* keys);
void accumulate(GroupSlots* groups, uint64_t aggregate, AggregateState* state, uint64_t kind, uint64_t bits,
                uint64_t times);
void too_many_rows();

/// The label of a component of the compound graph that has none stored.
const uint8_t* traverse(WalkView* walk, uint64_t component);
uint64_t traverse_to(WalkView* walk, uint64_t component, uint64_t target);
/// What some equivalence sets reach in the interior graph. The first number says how many follow.
const uint8_t* traverse_sets(WalkView* walk, const uint32_t* sets);
const Value* list_ends(EndsView* ends, Value source);
uint64_t has_end(EndsView* ends, Value source, Value target);
/// Begins a search for shortest paths. An end that is not given, and the graph of a merged scope, are unbound.
void start_paths(PathsView* paths, Value graph, Value subject, Value object);
/// Returns how many more rows the view now has, which is 0 after the last.
uint64_t next_paths(PathsView* paths);

/// Puts the result in place of the first argument.
void call(CallSite* site, Operand* arguments, uint64_t count);
Value materialize(TermTable* terms, uint64_t kind, uint64_t bits);
/// This and `compare` give 0 or 1, or 2 for an error.
uint64_t truth(const TermTable* terms, uint64_t kind, uint64_t bits);
uint64_t compare(CallSite* site, uint64_t left_kind, uint64_t left_bits, uint64_t right_kind, uint64_t right_bits);
void remember(MemoSlots* memo, uint64_t key, uint64_t kind, uint64_t bits);
Value materialize_remembered(MemoSlots* memo, uint64_t key);
/// The memo's key for an expression that reads only the value's annotation, where no code is known for it yet.
uint64_t annotation_key(const TermTable* terms, Value value);
/// A term that stands for the list of values.
Value tuple(TermTable* terms, const Value* values, uint64_t count);

/// Each of the above and of the row entry points, under the name by which IR declares it.
std::span<const Symbol> symbols();

}  // namespace asterism::entry
