#pragma once

#include <list>
#include <string>
#include <unordered_map>

namespace asterism {

/// A map that forgets the key which has gone unused for longest, once it is full.
template <class Value>
class RecentlyUsed {
 public:
  explicit RecentlyUsed(size_t capacity) : capacity_(capacity) {}

  /// Null if the key is not there.
  Value* find(std::string_view key) {
    const auto found = by_key_.find(key);
    if (found == by_key_.end()) return nullptr;
    entries_.splice(entries_.begin(), entries_, found->second);
    return &entries_.front().value;
  }

  Value& find_or_add(std::string key) {
    if (Value* value = find(key)) return *value;
    if (entries_.size() == capacity_) {
      by_key_.erase(entries_.back().key);
      entries_.pop_back();
    }
    entries_.push_front({std::move(key)});
    by_key_.emplace(entries_.front().key, entries_.begin());
    return entries_.front().value;
  }

  void clear() {
    by_key_.clear();
    entries_.clear();
  }

 private:
  struct Entry {
    std::string key;
    Value value;
  };

  size_t capacity_;
  std::list<Entry> entries_;  ///< The most recent first.
  std::unordered_map<std::string_view, typename std::list<Entry>::iterator> by_key_;
};

}  // namespace asterism
