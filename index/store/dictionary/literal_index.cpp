#include "index/store/dictionary/literal_index.h"

#include <sys/mman.h>

#include <algorithm>
#include <memory>
#include <ranges>

#include "frontend/error.h"
#include "frontend/values/temporal.h"
#include "frontend/vocabulary.h"
#include "index/store/dictionary/term_cursor.h"

namespace asterism::storage {
namespace {

/// The system fills a page with zeros when it is first used.
void* map_zeros(size_t bytes) {
  void* const pages = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (pages == MAP_FAILED) throw Error::shortage("the machine has no memory for an index of the literals");
  return pages;
}

/// Spares an allocation for each term, but does not keep the room that a huge literal took.
std::string& reused_scratch(size_t which) {
  thread_local std::array<std::string, 2> buffers;
  if (buffers[which].capacity() > (size_t{1} << 16)) std::string().swap(buffers[which]);
  return buffers[which];
}

}  // namespace

LiteralIndex::LiteralIndex(const DictionaryView& view)
    : view_(view),
      mapped_bytes_(view.class_starts.back() * sizeof(AnnotationCode) + view.end_of(TermClass::date) -
                    view.start_of(TermClass::date_time)),
      codes_(static_cast<std::atomic<AnnotationCode>*>(map_zeros(mapped_bytes_))),
      instants_(reinterpret_cast<std::atomic<Instant>*>(codes_ + view.class_starts.back())) {
  for (const std::string_view datatype : xsd::temporal_datatypes) {
    // The well-formed ones of these have classes of their own.
    if (datatype == vocabulary::xsd_date_time || datatype == vocabulary::xsd_date) continue;
    const IdInterval ids = with_datatype(datatype);
    if (ids.empty()) continue;
    IdInterval& all = unordered_times_;
    all = all.empty() ? ids : IdInterval{std::min(all.begin, ids.begin), std::max(all.end, ids.end)};
  }
}

LiteralIndex::IdInterval LiteralIndex::with_datatype(std::string_view datatype) const {
  const auto ids = std::views::iota(view_.start_of(TermClass::other), view_.end_of(TermClass::other));
  std::string scratch;
  const auto found = std::ranges::equal_range(ids, datatype, {},
                                              [&](uint64_t id) { return decode_term(view_, id, scratch).datatype; });
  return found.empty() ? IdInterval{} : IdInterval{found.front(), found.back() + 1};
}

LiteralIndex::~LiteralIndex() {
  munmap(codes_, mapped_bytes_);
  for (const auto& annotation : annotations_) delete annotation.load();
}

LiteralIndex::AnnotationCode LiteralIndex::annotation_code(uint64_t id) const {
  const TermClass term_class = view_.class_of(id);
  // In the other classes all terms have one annotation, so the first codes are those of the classes.
  auto code = static_cast<AnnotationCode>(1 + static_cast<unsigned>(term_class));
  if (term_class == TermClass::numeric || term_class >= TermClass::tagged_string) {
    const TermView term = decode_term(view_, id, reused_scratch(0));
    code = code_of(term_class, term_class == TermClass::tagged_string ? term.language : term.datatype);
  }
  codes_[id].store(code, std::memory_order_relaxed);
  return code;
}

LiteralIndex::AnnotationCode LiteralIndex::code_of(TermClass term_class, std::string_view name) const {
  constexpr size_t most_probes = 16;
  const uint64_t hash = hash_spelling(form_of(term_class), name);
  for (size_t probe = 0; probe < most_probes; ++probe) {
    const size_t slot = (hash + probe) % annotation_slots;
    const Annotation* found = annotations_[slot].load(std::memory_order_acquire);
    if (found == nullptr) {
      auto made = std::make_unique<Annotation>(Annotation{term_class, std::string(name)});
      if (annotations_[slot].compare_exchange_strong(found, made.get())) found = made.release();
    }
    if (found->term_class == term_class && found->name == name) return 1 + term_class_count + slot;
  }
  return 0;
}

LiteralIndex::Instant LiteralIndex::find_instant(uint64_t id) const {
  const TermClass term_class = view_.class_of(id);
  const auto time_of = [&](uint64_t which, std::string& scratch) {
    const std::string_view text = decode_term(view_, which, scratch).text;
    return (term_class == TermClass::date ? xsd::parse_date(text) : xsd::parse_date_time(text)).value();
  };
  const bool starts = id == view_.start_of(term_class) ||
                      xsd::compare_instants(time_of(id - 1, reused_scratch(0)), time_of(id, reused_scratch(1))) != 0;
  const Instant instant = starts ? Instant::starts : Instant::continues;
  instants_[id - view_.start_of(TermClass::date_time)].store(instant, std::memory_order_relaxed);
  return instant;
}

}  // namespace asterism::storage
