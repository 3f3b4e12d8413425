#include "index/load/terms/dictionary_merge.h"

#include "frontend/vocabulary.h"
#include "index/large_arrays.h"
#include "index/layout/spelling.h"
#include "index/layout/term_block.h"
#include "index/layout/term_slots.h"
#include "index/load/terms/block_coding.h"
#include "index/load/terms/key_merge.h"
#include "index/spill/page_array.h"

namespace asterism::storage {
namespace {

class TermCursor {
 public:
  TermCursor(const Spool& terms, Spool& positions, bool plain)
      : reader_(terms), positions_(&positions), plain_(plain) {}

  bool advance() {
    if (rest_.empty()) rest_ = reader_.next_block();
    if (rest_.empty()) {
      positions_->close_block();
      return false;
    }
    term_ = RunTerm::read(rest_, plain_);
    key_.resize(term_.shared);
    key_.append(term_.key_suffix);
    return true;
  }
  std::string_view key() const { return key_; }
  size_t shared() const { return term_.shared; }
  uint64_t hash() const { return term_.hash; }
  std::string_view spelling() const { return plain_ ? key() : term_.spelling; }
  void place_at(uint64_t position) { positions_->push(position); }

 private:
  SpoolReader reader_;
  Spool* positions_;
  bool plain_;
  std::string_view rest_;
  RunTerm term_;
  std::string key_;
};

}  // namespace

struct DictionaryMerge::MergedClass {
  MergedClass(TermClass merged, Workspace& workspace)
      : term_class(merged), blocks(workspace), hashes(workspace), number_kinds(workspace), number_bits(workspace) {}

  void merge(std::vector<TermRun>& runs) {
    const auto index = static_cast<size_t>(term_class);
    std::vector<TermCursor> cursors;
    cursors.reserve(runs.size());
    for (TermRun& run : runs) {
      cursors.emplace_back(run.terms[index], run.positions[index], is_plain(form_of(term_class)));
    }
    KeyMerge(cursors).run([&](TermCursor& cursor, bool is_new) {
      if (is_new) add(cursor.spelling(), cursor.hash());
      cursor.place_at(terms - 1);
    });
    cursors.clear();
    if (block.count() != 0) finish_block();
    for (TermRun& run : runs) run.terms[index].clear();
  }

  void add(std::string_view spelling, uint64_t hash) {
    ++terms;
    hashes.push(hash);
    long_texts.add(spelling.substr(spelling.size() - block.add(spelling)), hash);
    if (block.count() == block_terms) finish_block();
    if (spelling == vocabulary::rdf_type) rdf_type = terms;
    if (term_class != TermClass::numeric) return;
    const SmallNumber number = small_number(read_spelling(TermForm::typed, spelling));
    number_kinds.push(number.kind);
    number_bits.push(number.bits);
  }

  void finish_block() { blocks.append(block.finish()); }

  TermClass term_class;
  uint64_t terms = 0;
  uint64_t rdf_type = 0;  ///< Counted from 1 in the class.
  TermBlockWriter block;
  LongTextSample long_texts;
  Spool blocks, hashes, number_kinds, number_bits;
};

DictionaryMerge::DictionaryMerge(std::vector<TermRun>& runs, Workspace& workspace) : workspace_(workspace) {
  for (size_t index = 0; index < term_class_count; ++index) {
    classes_.emplace_back(static_cast<TermClass>(index), workspace);
  }
  workspace.parallel_for(term_class_count, [&](size_t index) { classes_[index].merge(runs); });
}

DictionaryMerge::~DictionaryMerge() = default;

uint64_t DictionaryMerge::term_count() const {
  uint64_t terms = 0;
  for (const MergedClass& merged : classes_) terms += merged.terms;
  return terms;
}

uint64_t DictionaryMerge::rdf_type() const {
  const uint64_t place = classes_[static_cast<size_t>(TermClass::iri)].rdf_type;
  return place == 0 ? 0 : classes_[static_cast<size_t>(TermClass::blank)].terms + place;
}

template <class Slot>
Extent DictionaryMerge::write_slots(ArrayFileWriter& file, const TermSlots& geometry) const {
  constexpr size_t lookahead = 16;
  const PageArray<Slot> slots(geometry.count());
  uint64_t id = 0;
  for (const MergedClass& merged : classes_) {
    merged.hashes.for_each_block([&](std::string_view block) {
      const auto hashes = elements_of<uint64_t>(block);
      for (size_t index = 0; index < hashes.size(); ++index) {
        if (index + lookahead < hashes.size()) __builtin_prefetch(&slots[geometry.first(hashes[index + lookahead])]);
        uint64_t position = geometry.first(hashes[index]);
        while (slots[position] != 0) position = geometry.next(position);
        slots[position] = static_cast<Slot>(geometry.slot_for(++id, hashes[index]));
      }
    });
  }
  const Extent extent{file.begin_array(geometry.encoding().bytes()), geometry.encoding().bytes()};
  BitPacker packer(geometry.encoding());
  for (uint64_t first = 0; first < geometry.count(); first += elements_between_checks) {
    std::string bytes;
    packer.add(
        std::span<const Slot>(&slots[first], std::min<uint64_t>(elements_between_checks, geometry.count() - first)),
        bytes);
    file.append(bytes);
  }
  return extent;
}

void DictionaryMerge::write(ArrayFileWriter& file, DictionaryLayout& layout) const {
  LongTextSample long_texts;
  for (const MergedClass& merged : classes_) long_texts.merge(merged.long_texts);
  const std::optional<SymbolEncoder> encoder = long_texts.learn();
  if (encoder) layout.symbols = file.add(bytes_of(encoder->symbols()));
  for (const MergedClass& merged : classes_) {
    layout.classes.push_back(
        write_term_blocks(merged.blocks, merged.terms, encoder ? &*encoder : nullptr, file, workspace_));
  }
  const MergedClass& numbers = classes_[static_cast<size_t>(TermClass::numeric)];
  layout.number_kinds = file.add(numbers.number_kinds);
  layout.number_bits = file.add(numbers.number_bits);
  const uint64_t slot_bytes = TermSlots::fewest_bytes_for(term_count());
  const TermSlots geometry(term_count(), slot_bytes);
  layout.slots =
      slot_bytes <= sizeof(uint32_t) ? write_slots<uint32_t>(file, geometry) : write_slots<uint64_t>(file, geometry);
}

}  // namespace asterism::storage
