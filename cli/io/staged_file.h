#pragma once

#include <filesystem>

#include "cli/io/descriptor.h"

namespace asterism::cli {

/// A new file that takes its name only on commit(), so that the name never shows part of it. Where the file system
/// has nameless files, not even a killed process leaves anything behind. Failures are std::system_error.
class StagedFile {
 public:
  /// `target` is no symbolic link. If it exists, its permissions and owner carry over.
  explicit StagedFile(std::filesystem::path target);
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  ~StagedFile();

  int descriptor() const { return file_.number(); }
  void commit();

 private:
  std::filesystem::path target_;
  std::filesystem::path temporary_;
  bool has_name_ = false;
  Descriptor file_;
};

/// Throws `errno` as a std::system_error unless the call succeeded.
void require_success(bool succeeded);

/// The path under which the kernel shows one of this process's descriptors.
std::string descriptor_path(int descriptor);

}  // namespace asterism::cli
