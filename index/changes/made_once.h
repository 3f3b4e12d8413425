#pragma once

#include <map>
#include <memory>
#include <mutex>

namespace asterism::storage {

/// Values that are made when they are first asked for. Safe to use from many threads, of which only those wait that
/// want a value while it is being made.
template <class Key, class Value>
class MadeOnce {
 public:
  /// `make` returns a pointer to a new value. That lasts as long as this does.
  template <class Make>
  const Value& get(const Key& key, const Make& make) const {
    std::unique_lock lock(mutex_);
    Entry& entry = entries_[key];
    if (entry.value) return *entry.value;
    lock.unlock();
    const std::lock_guard making(entry.making);
    if (!entry.value) {
      std::shared_ptr<const Value> made = make();
      lock.lock();
      entry.value = std::move(made);
    }
    return *entry.value;
  }

  /// Shares the other's values whose keys pass the test. No other thread may know of this one yet.
  template <class Test>
  void inherit(const MadeOnce& other, const Test& is_still_right) {
    const std::lock_guard lock(other.mutex_);
    for (const auto& [key, entry] : other.entries_) {
      if (entry.value && is_still_right(key)) entries_[key].value = entry.value;
    }
  }

 private:
  struct Entry {
    std::mutex making;
    std::shared_ptr<const Value> value;  ///< Set under both mutexes.
  };

  mutable std::mutex mutex_;
  mutable std::map<Key, Entry> entries_;
};

}  // namespace asterism::storage
