#include "index/load/terms/run_encoder.h"

#include <algorithm>
#include <span>
#include <utility>

#include "index/layout/term_block.h"
#include "index/load/terms/key_sort.h"

namespace asterism::storage {

void RunEncoder::add(const Statement& statement) {
  // Files tend to keep a subject and a graph for many statements.
  const auto last = statements_.empty() ? std::array<uint32_t, 4>{} : statements_.back();
  statements_.push_back({number_of(statement.subject, last[0]), number_of(statement.predicate, 0),
                         number_of(statement.object, 0), statement.graph ? number_of(*statement.graph, last[3]) : 0});
  graphs_ |= statement.graph.has_value();
}

bool RunEncoder::is_term(uint32_t number, TermForm form, std::string_view spelling) const {
  const Entry& entry = entries_[number - 1];
  return entry.form == form && spelling_of(entry) == spelling;
}

uint32_t RunEncoder::number_of(TermView term, uint32_t guess) {
  const TermForm form = form_of(term);
  const std::string_view spelling = is_plain(form) ? term.text : spell(term, scratch_);
  if (guess != 0 && is_term(guess, form, spelling)) return guess;
  if (2 * entries_.size() >= slots_.size()) grow_slots();
  const uint64_t hash = hash_spelling(form, spelling);
  const auto tag = static_cast<uint32_t>(hash >> 32);
  const size_t mask = slots_.size() - 1;
  size_t position = hash & mask;
  for (; slots_[position].number != 0; position = (position + 1) & mask) {
    const Slot slot = slots_[position];
    if (slot.tag == tag && is_term(slot.number, form, spelling)) return slot.number;
  }
  entries_.push_back({hash, text_.size(), spelling.size(), form});
  text_.append(spelling);
  slots_[position] = {tag, static_cast<uint32_t>(entries_.size())};
  return slots_[position].number;
}

void RunEncoder::grow_slots() {
  slots_.assign(std::max<size_t>(64, 2 * slots_.size()), {});
  const size_t mask = slots_.size() - 1;
  uint32_t number = 0;
  for (const Entry& entry : entries_) {
    size_t position = entry.hash & mask;
    while (slots_[position].number != 0) position = (position + 1) & mask;
    slots_[position] = {static_cast<uint32_t>(entry.hash >> 32), ++number};
  }
}

std::vector<uint32_t> RunEncoder::write_terms(TermRun& run, const StopSignal& stop) const {
  std::array<std::vector<KeyedTerm>, term_class_count> classes;
  for (uint32_t index = 0; index < entries_.size(); ++index) {
    const std::string_view spelling = spelling_of(entries_[index]);
    const TermClass term_class = classify(read_spelling(entries_[index].form, spelling));
    classes[static_cast<size_t>(term_class)].push_back({.key = spelling, .term = index});
  }
  std::vector<uint32_t> places(entries_.size() + 1);
  uint32_t place = 0;
  std::string keys;
  for (size_t index = 0; index < term_class_count; ++index) {
    const TermForm form = form_of(static_cast<TermClass>(index));
    const std::span<KeyedTerm> terms = classes[index];
    if (!is_plain(form)) {
      keys.clear();
      std::vector<size_t> starts{0};
      for (const KeyedTerm& term : terms) {
        stop.check();
        append_sort_key(keys, read_spelling(form, term.key));
        starts.push_back(keys.size());
      }
      for (size_t at = 0; at < terms.size(); ++at) terms[at].key = {&keys[starts[at]], starts[at + 1] - starts[at]};
    }
    sort_by_key(terms, stop);
    std::string_view last_key;
    for (const KeyedTerm& term : terms) {
      const Entry& entry = entries_[term.term];
      const size_t shared = shared_length(std::exchange(last_key, term.key), term.key);
      RunTerm{entry.hash, shared, term.key.substr(shared), is_plain(form) ? "" : spelling_of(entry)}.write(
          run.terms[index], is_plain(form));
      places[term.term + 1] = ++place;
    }
    run.terms[index].close_block();
  }
  return places;
}

TermRun RunEncoder::take_run(Workspace& workspace) {
  TermRun run(workspace);
  const std::vector<uint32_t> places = write_terms(run, workspace.stop());
  run.graphs = graphs_;
  run.statement_count = statements_.size();
  for (std::array<uint32_t, 4> statement : statements_) {
    for (uint32_t& number : statement) number = places[number];
    run.statements.append(bytes_of(std::span(statement).first(graphs_ ? 4 : 3)));
  }
  run.statements.close_block();
  text_.clear();
  entries_.clear();
  std::ranges::fill(slots_, Slot{});
  statements_.clear();
  graphs_ = false;
  return run;
}

}  // namespace asterism::storage
