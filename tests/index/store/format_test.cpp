#include <gmock/gmock.h>

#include "tests/index/load/expected_content.h"
#include "tests/index/load/expected_statistics.h"

namespace asterism::store_tests {
namespace {

/// The stores of a released format are what users have on their disks, so a change that fails on them needs a new
/// format version. docs/store-format.md says how to rebuild those of a format that is not yet released.
void expect_stores_read_whole(uint64_t format) {
  const auto formats = std::filesystem::path(ASTERISM_SOURCE_DIR) / "tests/index/store";
  const auto folder = formats / ("format-" + std::to_string(format));
  const ScratchFolder scratch;
  build_store(scratch.path() / "fresh", feed_of_file(formats / "format-1/data.trig"), quick_options());
  for (const uint32_t shards : {1, 3}) {
    SCOPED_TRACE(shards);
    const std::filesystem::path path = folder / ("shards-" + std::to_string(shards));
    EXPECT_THAT(verify_store(path), testing::IsEmpty());
    EXPECT_EQ(describe_store(path).format_version, format);
    const OpenStore kept{Store::open(path)};
    ASSERT_EQ(kept.store->shard_count(), shards);
    EXPECT_EQ(kept.store->prefixes().at(0), Prefixes::value_type("", "http://example.org/"));

    // The one blank node has the first id, under whatever label the reader gave it then.
    std::string text;
    const Term blank = Term::copy_of(kept.store->dictionary().decode(TermId{1}, text));
    TermQuads quads = dumped(*Store::open(scratch.path() / "fresh"));
    for (TermQuad& quad : quads) {
      for (Term* term : {&quad.subject, &quad.object}) *term = term->kind == TermKind::blank ? blank : *term;
    }
    ASSERT_EQ(quads.size(), 547);
    ASSERT_EQ(dumped(*kept.store), distinct(quads));

    const std::set<IdQuad> ids = kept.ids(quads);
    expect_permutations(kept, ids);
    expect_nodes_and_graphs(*kept.store, ids);
    expect_reachability(kept, ids);
    for (const uint64_t number : {0, 1, 2, 4}) {
      expect_property(kept, ids, kept.id(property(number)));
      expect_joins(kept.store->statistics(), ids, kept.id(property(number)), kept.id(property(2)));
    }
    const DictionaryView& view = kept.store->dictionary().view();
    EXPECT_EQ(view.number_bits[kept.id(typed("007", "integer")) - view.class_starts[size_t(TermClass::numeric)]], 7);
  }
}

TEST(Format, StoresOfFormat1AreReadWhole) { expect_stores_read_whole(1); }
TEST(Format, StoresOfFormat2AreReadWhole) { expect_stores_read_whole(2); }

TEST(Format, CodedSpellingsOfFormat2AreReadWhole) {
  const auto path = std::filesystem::path(ASTERISM_SOURCE_DIR) / "tests/index/store/format-2/long-texts";
  const auto store = Store::open(path);
  ASSERT_NE(store->dictionary().view().symbols, nullptr);
  const TermQuads quads = dumped(*store);
  ASSERT_EQ(quads.size(), 100);
  for (const TermQuad& quad : quads) {
    const int number = std::stoi(quad.subject.text.substr(2));
    std::string text;
    for (int i = 0; i < 200; ++i) text += "word" + std::to_string(number * i % 97) + " ";
    EXPECT_EQ(quad.object.text, std::to_string(number) + text);
  }
}

}  // namespace
}  // namespace asterism::store_tests
