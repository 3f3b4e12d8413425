#include "index/changes/change_log.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>
#include <xxhash.h>

#include <algorithm>

#include "frontend/bytes.h"
#include "index/layout/manifest.h"

namespace asterism::storage {
namespace {

// A record is its content's size, a checksum of that, the content, and a checksum of that.
constexpr size_t word_size = sizeof(uint64_t);
constexpr size_t head_size = 2 * word_size;
constexpr size_t sector_size = 512;

/// It depends on the place, so a record is valid nowhere else.
uint64_t checksum_at(LogPlace place, std::string_view bytes) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), place.fingerprint + place.offset);
}

bool is_checked(LogPlace place, std::string_view bytes, size_t size) {
  return checksum_at(place, bytes.substr(0, size)) == from_bytes<uint64_t>(bytes.substr(size));
}

/// The size of the content, if a sound head is there. One beyond the end is cut down, so that no sum overflows.
std::optional<uint64_t> read_head(LogPlace place, std::string_view rest) {
  if (rest.size() < head_size || !is_checked(place, rest, word_size)) return std::nullopt;
  return std::min<uint64_t>(from_bytes<uint64_t>(rest), rest.size());
}

/// After a power failure a file can have its new size while some of its sectors were never written.
bool has_unwritten_sector(LogPlace place, std::string_view rest) {
  for (uint64_t offset = place.offset; !rest.empty();) {
    const std::string_view part = rest.substr(0, sector_size - offset % sector_size);
    if (part.find_first_not_of('\0') == std::string_view::npos) return true;
    offset += part.size();
    rest.remove_prefix(part.size());
  }
  return false;
}

/// For the rest of a log that does not begin with a sound record: whether a crash can have left it so. A record is
/// written only after the one before it is on disk, so none can follow one that was cut short.
bool is_torn_tail(LogPlace place, std::string_view rest) {
  if (rest.size() < head_size) return true;
  if (const std::optional<uint64_t> size = read_head(place, rest)) {
    const uint64_t whole = head_size + *size + word_size;
    return rest.size() < whole || (rest.size() == whole && has_unwritten_sector(place, rest));
  }
  for (size_t skipped = 1; skipped < rest.size(); ++skipped) {
    if (read_head({place.fingerprint, place.offset + skipped}, rest.substr(skipped))) return false;
  }
  return has_unwritten_sector(place, rest);
}

/// All from that offset on. The writer may cut a torn tail off meanwhile, so the file's size is only a hint.
std::string read_rest(const File& file, uint64_t offset) {
  std::string bytes(file.size() - std::min(file.size(), offset), '\0');
  size_t done = 0;
  while (done < bytes.size()) {
    const ssize_t count =
        pread(file.descriptor(), &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    if (count == 0) break;
    if (count < 0 && errno != EINTR) throw_file_error("read", file.path());
    done += std::max<ssize_t>(count, 0);
  }
  bytes.resize(done);
  return bytes;
}

/// ByteReader would take any byte for a bool.
template <class Item>
ChangeList<Item> read_change_list(ByteReader& reader) {
  ChangeList<Item> changes;
  for (auto count = reader.read<uint64_t>(); count != 0; --count) {
    const auto item = reader.read<Item>();
    const auto is_added = reader.read<uint8_t>();
    if (is_added > 1) throw Error(ErrorKind::bad_input, "a change neither adds nor removes");
    changes.push_back({item, is_added == 1});
  }
  return changes;
}

/// Nothing if the content is malformed, although its checksum is right.
std::optional<ChangeSet> decode_record(std::string_view content) try {
  ByteReader reader(content);
  ChangeSet changes{.terms = reader.read<std::vector<NewTerm>>(),
                    .quads = read_change_list<Quad>(reader),
                    .uses = read_change_list<TermUse>(reader),
                    .prefixes = reader.read<std::vector<NewPrefix>>()};
  return reader.at_end() ? std::optional(std::move(changes)) : std::nullopt;
} catch (const Error&) {
  return std::nullopt;
}

/// Adds the whole records at the start of the bytes, and moves the place past them. Returns what is left.
std::string_view take_records(const File& file, std::string_view rest, LogPlace& place,
                              std::vector<ChangeSet>& records) {
  while (const std::optional<uint64_t> size = read_head(place, rest)) {
    const uint64_t whole = head_size + *size + word_size;
    if (rest.size() < whole || !is_checked(place, rest.substr(head_size), *size)) break;
    std::optional<ChangeSet> record = decode_record(rest.substr(head_size, *size));
    if (!record) throw_damaged(file.path(), fmt::format("has a malformed record at byte {}", place.offset));
    records.push_back(std::move(*record));
    place.last_checksum = from_bytes<uint64_t>(rest.substr(head_size + *size));
    rest.remove_prefix(whole);
    place.offset += whole;
  }
  return rest;
}

}  // namespace

LoggedChanges read_log(const File& folder, LogPlace from) {
  const std::optional<File> file = folder.entry(log_name);
  if (!file) return {{}, from};
  std::vector<ChangeSet> records;
  // A writer that replaces a torn tail while this reads it can make it look damaged. Real damage stays as it is.
  for (std::string suspect;;) {
    const std::string bytes = read_rest(*file, from.offset);
    const std::string_view rest = take_records(*file, bytes, from, records);
    if (is_torn_tail(from, rest)) return {combine(records), from};
    if (!suspect.empty() && rest.starts_with(suspect))
      throw_damaged(file->path(), fmt::format("has a bad record at byte {}", from.offset));
    suspect = rest;
  }
}

LogState compare_log(const File& folder, LogPlace end) {
  const std::optional<File> file = folder.entry(log_name);
  if (end.offset != 0) {
    uint64_t checksum = 0;
    const auto offset = static_cast<off_t>(end.offset - word_size);
    if (!file || pread(file->descriptor(), &checksum, word_size, offset) != word_size || checksum != end.last_checksum)
      return LogState::undone;
  }
  return file && file->size() > end.offset ? LogState::longer : LogState::same;
}

LogWriter::LogWriter(const File& folder, const std::filesystem::path& name)
    : file_(folder.writable_entry(log_name, name / log_name)) {
  if (flock(file_.descriptor(), LOCK_EX | LOCK_NB) != 0) {
    if (errno != EWOULDBLOCK) throw_file_error("lock", file_.path());
    throw Error(ErrorKind::io, fmt::format("{} has a writer already, and can have only one at a time", name.string()));
  }
  size_ = file_.size();
  folder.sync();
}

void LogWriter::cut_off_at(uint64_t offset) {
  if (ftruncate(file_.descriptor(), static_cast<off_t>(offset)) != 0) throw_file_error("write", file_.path());
  file_.sync();
  size_ = offset;
}

LogPlace LogWriter::append(LogPlace end, const ChangeSet& changes) {
  if (is_in_doubt_)
    throw Error(ErrorKind::io,
                fmt::format("an earlier write to {} could not be undone; open the store again", file_.path().string()));
  std::string record(head_size, '\0');
  append_bytes(record, changes);
  std::string head = to_bytes(uint64_t{record.size() - head_size});
  append_bytes(head, checksum_at(end, head));
  record.replace(0, head_size, head);
  const uint64_t checksum = checksum_at(end, std::string_view(record).substr(head_size));
  append_bytes(record, checksum);

  if (size_ != end.offset) cut_off_at(end.offset);
  try {
    file_.write_at(end.offset, record);
    if (fdatasync(file_.descriptor()) != 0) throw_file_error("write", file_.path());
  } catch (const Error&) {
    is_in_doubt_ = true;
    cut_off_at(end.offset);
    is_in_doubt_ = false;
    throw;
  }
  size_ = end.offset + record.size();
  return {end.fingerprint, size_, checksum};
}

}  // namespace asterism::storage
