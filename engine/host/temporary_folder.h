#pragma once

#include <filesystem>
#include <string>

namespace asterism {

/// A folder in the system's temporary one that only this user can enter, and that goes with this object. The ranks of
/// one host may share it.
class TemporaryFolder {
 public:
  static std::string new_name();
  static std::filesystem::path path_of(const std::string& name);

  explicit TemporaryFolder(const std::string& name);
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

 private:
  std::filesystem::path path_;
};

}  // namespace asterism
