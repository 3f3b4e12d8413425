#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>
#include <utility>

#include "frontend/stop_signal.h"

// The namespace `storage` holds what only the index itself uses.
namespace asterism::storage {

/// Throws an I/O error that names the action, the path and `errno`.
[[noreturn]] void throw_file_error(std::string_view action, const std::filesystem::path& path);
[[noreturn]] void throw_damaged(const std::filesystem::path& path, std::string_view cause);

/// An open file or folder. Reads and writes are whole or throw, and are safe from many threads.
class File {
 public:
  /// Takes the flags of open(2).
  static File open(const std::filesystem::path& path, int flags);
  /// Absent if there is no such file or, with O_DIRECTORY, no such folder.
  static std::optional<File> try_open(const std::filesystem::path& path, int flags);
  static File create(const std::filesystem::path& path);
  /// A file on the folder's disk that is gone once it is closed. Errors call it by the folder's path.
  static File create_nameless(const std::filesystem::path& folder);

  File(File&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)), path_(std::move(other.path_)) {}
  File& operator=(File&& other) noexcept;
  ~File();

  /// Opens an entry of this folder for reading, wherever the folder has moved since it was opened.
  std::optional<File> entry(std::string_view name) const;

  /// Opens or creates an entry of this folder, for writing too. Errors call it by `path`.
  File writable_entry(std::string_view name, std::filesystem::path path) const;

  int descriptor() const { return descriptor_; }
  const std::filesystem::path& path() const { return path_; }
  uint64_t size() const;
  /// Whether its path still leads to it.
  bool is_in_place() const { return is_at(path_); }
  bool is_at(const std::filesystem::path& path) const;

  void read_at(uint64_t offset, char* out, size_t size) const;
  /// At most `limit` bytes.
  std::string read_start(uint64_t limit = UINT64_MAX) const;
  void write_at(uint64_t offset, std::string_view bytes) const;
  void sync() const;
  /// XXH3 of the whole content, in 64 bits.
  uint64_t checksum(const StopSignal& stop) const;

 private:
  File(int descriptor, std::filesystem::path path) : descriptor_(descriptor), path_(std::move(path)) {}

  int descriptor_;
  std::filesystem::path path_;
};

}  // namespace asterism::storage
