#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "index/changes/change_set.h"
#include "index/files/file.h"

// The file `log` of a store: a record for each transaction since the store was built. docs/store-format.md describes
// it.

namespace asterism::storage {

/// A place between two records of one store's log.
struct LogPlace {
  uint64_t fingerprint = 0;  ///< Of the store. The checksums depend on it, so no other store's log passes them.
  uint64_t offset = 0;
  uint64_t last_checksum = 0;  ///< Of the record before it.
};

struct LoggedChanges {
  ChangeSet changes;
  LogPlace end;  ///< Of the last whole record.
};

/// All records from that place on. The last may have been cut short by a crash, or be on its way, and is then left out.
/// Any other damage is an error.
LoggedChanges read_log(const File& folder, LogPlace from);

enum class LogState : uint8_t {
  same,
  longer,
  undone,  ///< The last record was read while it was being written, and its writer has since failed and cut it off.
};
/// How the folder's log compares with what it was when that was its end.
LogState compare_log(const File& folder, LogPlace end);

/// The right to append to a store's log, which one holder has at a time. It ends with its process at the latest.
class LogWriter {
 public:
  /// Creates the log if there is none. Throws if another holder has it. Errors call the store by `name`.
  LogWriter(const File& folder, const std::filesystem::path& name);

  /// Whether it is the log of the store that has the name now.
  bool is_in_place() const { return file_.is_in_place(); }

  /// Returns once the record is on disk, with its end. What lay beyond `end` is gone. If it throws, the log has no
  /// part of the record, or else refuses all further ones.
  LogPlace append(LogPlace end, const ChangeSet& changes);

 private:
  void cut_off_at(uint64_t offset);

  File file_;
  uint64_t size_ = 0;
  bool is_in_doubt_ = false;
};

}  // namespace asterism::storage
