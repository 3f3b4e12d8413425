#include <gtest/gtest.h>

#include "tests/index/load/built_store.h"

namespace asterism::store_tests {
namespace {

std::string prose(std::mt19937& random, size_t length) {
  constexpr std::array words{"the ", "reachability ", "of ", "Größe ", "graphs, ", "\n", "日本語", "a", "taxonomy. "};
  std::string text;
  while (text.size() < length) text += words[random() % words.size()];
  return text;
}

/// Long and short spellings of every form side by side, some of which share long starts or cannot be shortened.
TermQuads long_terms() {
  std::mt19937 random(2);
  TermQuads quads;
  for (size_t i = 0; i < 1500; ++i) {
    std::string text = prose(random, random() % 3 == 0 ? random() % 200 : random() % 700);
    if (i % 9 == 0 && !quads.empty()) text = quads.back().object.text + text.substr(0, random() % 300);
    if (i % 50 == 0) std::ranges::generate(text, [&] { return static_cast<char>(random() % 128); });
    if (i == 700) text = prose(random, 200000);
    const std::array forms{Term::literal(text), Term::tagged(text, "en"), typed(text, "token"), Term::iri("x:" + text)};
    quads.push_back({node(i), property(0), forms[random() % forms.size()]});
  }
  return quads;
}

TEST(CodedTerms, AreFoundAndDecodedAsTheyWereLoaded) {
  const TermQuads quads = long_terms();
  const BuiltStore built(quads, quick_options());
  EXPECT_EQ(dumped(*built.store), distinct(quads));
  uint64_t text_bytes = 0;
  std::string scratch;
  for (const TermQuad& quad : quads) {
    ASSERT_EQ(built.store->dictionary().decode(TermId{built.id(quad.object)}, scratch), quad.object.view());
    text_bytes += quad.object.text.size();
  }
  EXPECT_LT(describe_store(built.path).dictionary_bytes, text_bytes * 2 / 3);
}

TEST(CodedTerms, DoNotDependOnThreadsMemoryOrOrder) {
  TermQuads quads = long_terms();
  const BuiltStore first(quads, quick_options());
  std::ranges::reverse(quads);
  BuildOptions options = quick_options();
  options.read.threads = 3;
  options.memory_limit = 1 << 20;
  EXPECT_EQ(BuiltStore(quads, options).store->fingerprint(), first.store->fingerprint());
}

}  // namespace
}  // namespace asterism::store_tests
