#include "frontend/rdf/sources/source_files.h"

#include <algorithm>
#include <filesystem>

namespace asterism {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> files_below(const fs::path& folder) {
  std::vector<fs::path> paths;
  for (fs::recursive_directory_iterator entry(folder, fs::directory_options::follow_directory_symlink), end;
       entry != end; ++entry) {
    if (entry->path().filename().native().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (entry->is_regular_file() || !entry->exists()) {  // A broken link is reported with its size.
      paths.push_back(entry->path());
    }
  }
  if (paths.empty()) throw Error(ErrorKind::bad_input, "the folder holds no files", TextLocation{folder});
  std::ranges::sort(paths);
  return paths;
}

void add_source_files(const RdfSource& source, std::vector<SourceFile>& files) {
  const auto add = [&](const std::string& path, std::optional<uint64_t> size, bool found_in_folder) {
    files.push_back({path, source.graph, files.size(), size, found_in_folder, source.content, source.is_one_graph});
  };
  if (source.content) {
    add(source.path, source.content->size(), false);
  } else if (source.path == "-" || fs::is_other(source.path)) {
    add(source.path, std::nullopt, false);
  } else if (fs::is_directory(source.path)) {
    for (const fs::path& path : files_below(source.path)) add(path, fs::file_size(path), true);
  } else {
    add(source.path, fs::file_size(source.path), false);
  }
}

}  // namespace

std::vector<SourceFile> list_source_files(const std::vector<RdfSource>& sources) {
  std::vector<SourceFile> files;
  for (const RdfSource& source : sources) {
    try {
      add_source_files(source, files);
    } catch (const fs::filesystem_error& error) {
      throw Error(ErrorKind::io, "cannot open the file: " + error.code().message(),
                  TextLocation{error.path1().empty() ? source.path : error.path1().native()});
    }
  }
  return files;
}

uint64_t total_size(const std::vector<SourceFile>& files) {
  uint64_t total = 0;
  for (const SourceFile& file : files) {
    if (!file.size) return 0;
    total += *file.size;
  }
  return total;
}

}  // namespace asterism
