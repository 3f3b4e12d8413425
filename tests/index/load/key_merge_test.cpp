#include "index/load/terms/key_merge.h"

#include <random>
#include <set>
#include <string>

#include <gtest/gtest.h>

namespace asterism::store_tests {
namespace {

struct ListedKeys {
  bool advance() { return ++taken <= keys.size(); }
  std::string_view key() const { return keys.at(taken - 1); }
  size_t shared() const { return taken == 1 ? 0 : storage::shared_length(keys[taken - 2], key()); }

  std::vector<std::string> keys;
  size_t taken = 0;
};

/// From few letters, so that keys repeat and begin with one another.
std::set<std::string> random_keys(std::mt19937& random) {
  std::set<std::string> keys;
  for (size_t count = random() % 30; count > 0; --count) {
    std::string key(random() % 5, ' ');
    for (char& letter : key) letter = "\0a\x80\xFF"[random() % 4];
    keys.insert(key);
  }
  return keys;
}

TEST(KeyMerge, VisitsAllKeysInOrderAndKnowsTheRepeats) {
  std::mt19937 random(1);
  for (size_t runs = 0; runs < 40; ++runs) {
    std::vector<ListedKeys> cursors;
    std::multiset<std::string> all;
    while (cursors.size() < runs) {
      const std::set<std::string> keys = random_keys(random);
      cursors.push_back({{keys.begin(), keys.end()}});
      all.insert(keys.begin(), keys.end());
    }
    std::vector<std::string> merged;
    storage::KeyMerge(cursors).run([&](const ListedKeys& cursor, bool is_new) {
      EXPECT_EQ(is_new, merged.empty() || merged.back() != cursor.key());
      merged.emplace_back(cursor.key());
    });
    EXPECT_EQ(merged, std::vector(all.begin(), all.end())) << runs;
  }
}

}  // namespace
}  // namespace asterism::store_tests
