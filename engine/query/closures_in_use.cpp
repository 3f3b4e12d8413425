#include "engine/query/closures_in_use.h"

#include <algorithm>

#include "engine/query/planning.h"
#include "index/kept/kept_index.h"

namespace asterism {
namespace {

constexpr size_t most_closures_in_use = 64;
constexpr unsigned most_unread_indexes = 3;
constexpr size_t most_closure_queries = 16;
constexpr size_t longest_closure_query = 65536;

std::vector<TermId> properties_read_in_whole(const Program& program) {
  std::vector<TermId> properties;
  for (const Pipeline& pipeline : program.pipelines) {
    for (const Binding& binding : pipeline.bindings) {
      if (const auto* index = std::get_if<bind::Index>(&binding)) properties.push_back(index->property);
      if (std::holds_alternative<bind::Properties>(binding)) properties.push_back(TermId::none);
    }
  }
  return properties;
}

}  // namespace

bool ClosuresInUse::renew(const std::string& key) {
  const auto use = std::ranges::find_if(uses_, [&](const Use& each) { return each.closure->key == key; });
  if (use == uses_.end()) return false;
  use->unread_indexes = 0;
  std::rotate(uses_.begin(), use, use + 1);
  return true;
}

void ClosuresInUse::note_run(const QueryPlan& plan, const Store& base) {
  for (const IndexedClosure& closure : plan.indexed_closures) note_read(closure);
  for (const IndexWish& wish : plan.wishes) {
    std::unique_lock lock(mutex_);
    if (renew(wish.key)) continue;
    lock.unlock();
    if (has_stored_index(wish.graph, base)) note_read({wish.graph, wish.key});
  }
}

void ClosuresInUse::note_read(const IndexedClosure& closure) {
  const std::lock_guard lock(mutex_);
  if (renew(closure.key)) return;
  uses_.insert(uses_.begin(), {std::make_shared<const IndexedClosure>(closure)});
  if (uses_.size() > most_closures_in_use) uses_.pop_back();
}

void ClosuresInUse::note_text(const std::string& key, std::string_view text, const QueryOptions& options,
                              const BoundQuery& query) {
  const std::vector<IndexedClosure>& closures = query.compiled->plan.indexed_closures;
  // A query that needs a deep stack may take a writer too long to plan.
  if (closures.empty() || key.size() > longest_closure_query || stack_for(text) == Stack::deep) return;
  // So may one under entailment, as its planning runs queries on the schema.
  if (options.entailment != Entailment::none) return;
  ClosureQuery noted{key, std::string(text), options, {}, properties_read_in_whole(query.program)};
  // These belong to the caller, who may be gone when the query is planned again.
  noted.options.stop = nullptr;
  noted.options.on_warning = nullptr;
  for (const IndexedClosure& closure : closures) noted.closures.push_back(closure.key);
  const std::lock_guard lock(mutex_);
  std::erase_if(queries_, [&](const auto& other) { return other->text_key == key; });
  queries_.push_front(std::make_shared<const ClosureQuery>(std::move(noted)));
  if (queries_.size() > most_closure_queries) queries_.pop_back();
}

void ClosuresInUse::note_relabelled(const IndexedClosure& closure) {
  const std::lock_guard lock(mutex_);
  for (Use& use : uses_) use.unread_indexes += use.closure->key == closure.key ? 1 : 0;
}

ClosuresInUse::Closures ClosuresInUse::closures() const {
  Closures found;
  const std::lock_guard lock(mutex_);
  for (const Use& use : uses_) {
    if (use.unread_indexes < most_unread_indexes) found.push_back(use.closure);
  }
  return found;
}

ClosuresInUse::Queries ClosuresInUse::queries_on(const Closures& closures) const {
  Queries found;
  const std::lock_guard lock(mutex_);
  for (const auto& query : queries_) {
    const auto is_read = [&](const auto& closure) { return std::ranges::count(query->closures, closure->key) != 0; };
    if (std::ranges::any_of(closures, is_read)) found.push_back(query);
  }
  return found;
}

}  // namespace asterism
