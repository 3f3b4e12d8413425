#pragma once

#include <string_view>

namespace asterism {

/// One of the files of server/page/, which the build puts into the program.
struct PageFile {
  std::string_view path;
  std::string_view media_type;
  std::string_view content;
};

/// Null if the path is none of the page's.
const PageFile* find_page_file(std::string_view path);

}  // namespace asterism
