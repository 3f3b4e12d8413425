// The input is tried as damage to a sound log, as a whole log, and as a record whose checksums are right.
#include <fcntl.h>
#include <unistd.h>
#include <xxhash.h>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "frontend/bytes.h"
#include "index/changes/change_log.h"
#include "index/layout/manifest.h"
#include "tests/fuzz/fuzzing.h"
#include "tests/support/scratch_folder.h"

namespace asterism::fuzzing {
namespace {

constexpr storage::LogPlace log_start{.fingerprint = 7};

/// Some are shorter than a sector and some longer.
ChangeSet transaction_number(uint32_t number) {
  const auto id = static_cast<TermId>(number + 1);
  return {.terms = {{Term::literal(std::string(number % 2 == 0 ? 3 : 700, 'a'))}},
          .quads = {{{id, id, id}, true}},
          .uses = {{{id, TermUse::Role::node}, true}},
          .prefixes = {{"p", "x:"}}};
}

class FuzzedLog {
 public:
  FuzzedLog() {
    storage::LogWriter writer(folder_, "store");
    storage::LogPlace end = log_start;
    std::vector<ChangeSet> written;
    for (uint32_t number = 0; number < 4; ++number) {
      end = writer.append(end, written.emplace_back(transaction_number(number)));
      std::vector<ChangeSet> so_far = written;
      commits_.push_back({end.offset, to_bytes(combine(so_far))});
    }
    sound_ = file_.read_start();
  }

  /// Each four bytes of the input are a place, a kind of damage and a value.
  void check_damage(std::string_view input) const {
    std::string bytes = sound_;
    for (; input.size() >= 4 && !bytes.empty(); input.remove_prefix(4)) {
      constexpr size_t sector = 512;
      const size_t place = from_bytes<uint16_t>(input) % bytes.size();
      const size_t sector_start = place / sector * sector;
      switch (input[2] & 3) {
        case 0: bytes[place] = input[3]; break;
        case 1: bytes.resize(place); break;
        case 2: std::fill_n(&bytes[sector_start], std::min(sector, bytes.size() - sector_start), '\0'); break;
        default: bytes.append(static_cast<uint8_t>(input[3]), '\0');
      }
    }
    const std::optional<storage::LoggedChanges> recovered = read(bytes);
    require(recovered || !sound_.starts_with(bytes), "a log that was only cut short is read");
    if (!recovered) return;
    const auto last = std::ranges::find(commits_, recovered->end.offset, &Commit::end);
    require(last != commits_.end() && last->changes == to_bytes(recovered->changes),
            "recovery gives a committed state");
    for (auto lost = last + 1; lost != commits_.end(); ++lost) {
      const size_t start = (lost - 1)->end;
      const size_t size = lost->end - start;
      require(bytes.size() < lost->end || bytes.compare(start, size, sound_, start, size) != 0,
              "no whole record is dropped in silence");
    }
  }

  /// Chance alone never finds a checksum.
  void check_sealed(uint64_t claimed_size, std::string_view content) const {
    std::string bytes;
    for (const std::string& part : {to_bytes(claimed_size), std::string(content)})
      bytes += part + to_bytes(uint64_t{XXH3_64bits_withSeed(part.data(), part.size(), log_start.fingerprint)});
    const std::optional<storage::LoggedChanges> logged = read(bytes);
    if (logged && logged->end.offset != 0) require(to_bytes(logged->changes) == content, "a record has one encoding");
  }

  /// Nothing if it is refused.
  std::optional<storage::LoggedChanges> read(std::string_view bytes) const try {
    file_.write_at(0, bytes);
    require(ftruncate(file_.descriptor(), static_cast<off_t>(bytes.size())) == 0, "the log can be written");
    return storage::read_log(folder_, log_start);
  } catch (const Error& error) {
    require_refusal(error);
    return std::nullopt;
  }

 private:
  struct Commit {
    uint64_t end = 0;
    std::string changes;  ///< Of all records up to there, encoded.
  };

  ScratchFolder scratch_;
  storage::File folder_ = storage::File::open(scratch_.path(), O_RDONLY | O_DIRECTORY);
  storage::File file_ = folder_.writable_entry(storage::log_name, "log");
  std::vector<Commit> commits_{{0, to_bytes(ChangeSet())}};
  std::string sound_;
};

}  // namespace
}  // namespace asterism::fuzzing

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace asterism;
  static const fuzzing::FuzzedLog log;
  const std::string_view input = fuzzing::as_text(data, size);
  log.check_damage(input);
  log.read(input);
  log.check_sealed(size, input);
  if (size >= sizeof(uint64_t)) log.check_sealed(from_bytes<uint64_t>(input), input.substr(sizeof(uint64_t)));
  std::string content = to_bytes(fuzzing::transaction_number(0));
  for (size_t at = 0; at + 1 < size; at += 2) content[data[at] % content.size()] = input[at + 1];
  log.check_sealed(content.size(), content);
  return 0;
}
