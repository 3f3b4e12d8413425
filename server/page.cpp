#include "server/page.h"

namespace asterism {
namespace {

constexpr PageFile page_files[] = {
#include "page_files.inc"
};

}  // namespace

const PageFile* find_page_file(std::string_view path) {
  if (path == "/") path = "/index.html";
  for (const PageFile& file : page_files) {
    if (file.path == path) return &file;
  }
  return nullptr;
}

}  // namespace asterism
