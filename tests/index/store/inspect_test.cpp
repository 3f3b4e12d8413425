#include "index/inspection/inspect.h"

#include "frontend/rdf/ntriples_writer.h"
#include "tests/index/store/store_on_disk.h"

namespace asterism::store_tests {
namespace {

struct Inspect : StoreOnDisk {
  Inspect() {
    load(old_quads);
    for (const auto& entry : fs::recursive_directory_iterator(path)) {
      if (entry.is_regular_file()) files.push_back(entry.path());
    }
    EXPECT_EQ(files.size(), 14);
  }

  std::string refused_open() const {
    return refusal(ErrorKind::bad_input, [&] { Store::open(path); });
  }

  std::vector<fs::path> files;
};

void flip_bit(const fs::path& file, uint64_t byte, unsigned bit) {
  std::fstream stream(file, std::ios::in | std::ios::out | std::ios::binary);
  const int old = stream.seekg(byte).get();
  stream.seekp(byte).put(static_cast<char>(old ^ (1 << bit)));
}

TEST_F(Inspect, OpeningRefusesAMissingFileByName) {
  for (const fs::path& file : files) {
    fs::rename(file, scratch.path() / "aside");
    // A worker's disk has no statistics, so only asking for them fails.
    const auto open = [&] {
      const auto store = Store::open(path);
      if (file.filename() == "statistics") store->statistics();
    };
    EXPECT_THAT(refusal(ErrorKind::bad_input, open), HasSubstr(file.filename()));
    fs::rename(scratch.path() / "aside", file);
  }
  fs::remove_all(path);
  EXPECT_THAT(refused_open(), HasSubstr("no such folder"));
}

TEST_F(Inspect, OpeningRefusesAFileOfAnotherSizeByName) {
  for (const fs::path& file : files) {
    const uint64_t size = fs::file_size(file);
    fs::copy_file(file, scratch.path() / "whole");
    for (const uint64_t wrong : {size + 1, size - 1, size / 2, uint64_t{12}, uint64_t{0}}) {
      fs::resize_file(file, wrong);
      EXPECT_THAT(refused_open(), HasSubstr(file.filename())) << wrong;
    }
    fs::rename(scratch.path() / "whole", file);
  }
}

TEST_F(Inspect, OpeningRefusesANewerFormat) {
  flip_bit(path / "manifest", 8, 0);
  EXPECT_THAT(refused_open(), HasSubstr("newer store format 3"));
}

TEST_F(Inspect, VerifyingFindsAFlippedBitAnywhere) {
  for (const fs::path& file : files) {
    const uint64_t size = fs::file_size(file);
    // The step shares no factor with the alignment, so it meets padding and every bit of a word.
    for (uint64_t byte = 0; byte < size; byte += byte < 16 || byte + 24 > size ? 1 : 7) {
      flip_bit(file, byte, byte / 8 % 8);
      ASSERT_THAT(refusal(ErrorKind::bad_input, [&] { std::ignore = verify_store(path); }), HasSubstr(file.filename()))
          << byte;
      flip_bit(file, byte, byte / 8 % 8);
    }
  }
  expect_only(old_quads);
}

TEST_F(Inspect, TheDescriptionAgreesWithTheDisk) {
  const StoreDescription description = describe_store(path);
  uint64_t bytes = 0;
  for (const fs::path& file : files) bytes += fs::file_size(file);
  EXPECT_EQ(description.bytes, bytes);
  EXPECT_EQ(description.triples, distinct(old_quads).size());
  EXPECT_EQ(description.shards.at(0).object_triples + description.shards.at(1).object_triples, description.triples);
  EXPECT_EQ(description.named_graphs, 2);
  ASSERT_EQ(description.properties.size(), 5);
  EXPECT_EQ(description.properties[0].iri, property(0).text);
  EXPECT_FALSE(description.properties[0].all_graphs);
}

TEST_F(Inspect, LoadingADumpGivesTheSameDataset) {
  new_quads = random_quads(3, 300, 3);
  // Reading renames blank nodes.
  std::erase_if(new_quads, [](const TermQuad& quad) {
    return quad.subject.kind == TermKind::blank || quad.object.kind == TermKind::blank;
  });
  new_quads.push_back({node(1), property(1), Term::literal(std::string("\"\\\n\r\t\0\xF0\x9F\x8C\x9F", 10))});
  load(new_quads);
  std::string text;
  dump_store(*Store::open(path), [&](const Statement& statement) {
    for (const TermView term : {statement.subject, statement.predicate, statement.object})
      text += to_ntriples(term) + ' ';
    text += (statement.graph ? to_ntriples(*statement.graph) : "") + " .\n";
  });
  build_store(path, feed_of_file(scratch.write("dump.nq", text)), options);
  EXPECT_EQ(content(), distinct(new_quads));
}

}  // namespace
}  // namespace asterism::store_tests
