#include "engine/host/this_build.h"

#include <link.h>

#include <algorithm>
#include <span>
#include <string_view>

#include <fmt/format.h>

#include "engine/engine.h"

namespace asterism {
namespace {

using Segment = ElfW(Phdr);
using NoteHead = ElfW(Nhdr);

/// In hexadecimal, or empty. A note is a head, a name and a content, and the last two end at multiples of `alignment`.
std::string build_id_among(std::span<const unsigned char> notes, size_t alignment) {
  const auto aligned = [&](size_t size) { return (size + alignment - 1) / alignment * alignment; };
  while (notes.size() >= sizeof(NoteHead)) {
    const auto& head = *reinterpret_cast<const NoteHead*>(notes.data());
    const size_t content = aligned(sizeof head + head.n_namesz);
    if (content + head.n_descsz > notes.size()) break;
    const std::string_view name(reinterpret_cast<const char*>(&head + 1), head.n_namesz);
    if (head.n_type == NT_GNU_BUILD_ID && name.starts_with(ELF_NOTE_GNU))
      return fmt::format("{:02x}", fmt::join(notes.subspan(content, head.n_descsz), ""));
    notes = notes.subspan(std::min(notes.size(), aligned(content + head.n_descsz)));
  }
  return {};
}

/// For dl_iterate_phdr, which it stops at the loaded file that holds this very function.
int read_id_if_own(dl_phdr_info* file, size_t /*size*/, void* found) {
  const std::span segments(file->dlpi_phdr, file->dlpi_phnum);
  const uintptr_t own = reinterpret_cast<uintptr_t>(&read_id_if_own) - file->dlpi_addr;
  const auto holds_own = [&](const Segment& part) {
    return part.p_type == PT_LOAD && own - part.p_vaddr < part.p_memsz;
  };
  if (std::ranges::none_of(segments, holds_own)) return 0;
  std::string& id = *static_cast<std::string*>(found);
  for (const Segment& part : segments) {
    if (part.p_type != PT_NOTE || !id.empty()) continue;
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as numbers.
    const auto* notes = reinterpret_cast<const unsigned char*>(file->dlpi_addr + part.p_vaddr);
    id = build_id_among({notes, part.p_memsz}, std::max<size_t>(part.p_align, 4));
  }
  return 1;
}

}  // namespace

std::string this_build() {
  std::string id;
  dl_iterate_phdr(read_id_if_own, &id);
  return fmt::format("{} (build {})", version(), id.empty() ? "without an id" : id);
}

}  // namespace asterism
