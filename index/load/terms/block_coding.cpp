#include "index/load/terms/block_coding.h"

#include <boost/container/static_vector.hpp>
#include "index/layout/term_block.h"

namespace asterism::storage {
namespace {

/// The spellings of a block in which none is coded.
struct PlainBlock {
  /// Takes the block off the front of the bytes.
  explicit PlainBlock(std::string_view& rest) {
    const size_t number_size = static_cast<uint8_t>(rest.front());
    uint64_t last_end = 0;
    for (size_t position = 0; position < block_terms; ++position) {
      uint64_t end = 0;
      std::memcpy(&end, &rest[1 + (2 * position + 1) * number_size], number_size);
      // Only the first spelling can be empty. The last block of a class has zeros for those that it lacks.
      if (position != 0 && end == 0) break;
      texts.push_back(find_in_block(&rest.front(), position).text);
      last_end = end;
    }
    bytes = rest.substr(0, 1 + 2 * block_terms * number_size + last_end);
    rest.remove_prefix(bytes.size());
  }

  std::string_view bytes;
  boost::container::static_vector<SplitText, block_terms> texts;
};

bool is_long(const SplitText& text) { return text.tail.size() >= shortest_coded_suffix && text.size() <= UINT32_MAX; }

std::string coded_block(const PlainBlock& block, const SymbolEncoder& encoder) {
  // The others lose what they share with a first spelling that is coded.
  size_t shared_with_first = 0;
  for (const SplitText& text : block.texts) shared_with_first += is_long(text) ? 0 : text.head.size();

  TermBlockWriter writer;
  std::string spelling;
  std::string coded;
  for (const SplitText& text : block.texts) {
    spelling.assign(text.head).append(text.tail);
    if (is_long(text)) encoder.encode(spelling, coded);
    const size_t lost = writer.count() == 0 ? shared_with_first : 0;
    if (is_long(text) && coded.size() + lost < text.tail.size() - text.tail.size() / 8) {
      writer.add_coded(coded);
    } else {
      writer.add(spelling);
    }
  }
  return writer.finish();
}

struct WrittenBlocks {
  std::string bytes;
  std::vector<uint64_t> starts;
};

WrittenBlocks recode_blocks(std::string_view plain, const SymbolEncoder* encoder) {
  WrittenBlocks written;
  while (!plain.empty()) {
    const PlainBlock block(plain);
    written.starts.push_back(written.bytes.size());
    if (encoder != nullptr && std::ranges::any_of(block.texts, is_long)) {
      written.bytes += coded_block(block, *encoder);
    } else {
      written.bytes += block.bytes;
    }
  }
  return written;
}

}  // namespace

void LongTextSample::keep(uint64_t hash, std::string_view piece) {
  constexpr size_t most_pieces = 2048;
  if (pieces_.size() == most_pieces && hash > pieces_.rbegin()->first) return;
  pieces_.try_emplace(hash, piece);
  if (pieces_.size() > most_pieces) pieces_.erase(std::prev(pieces_.end()));
}

void LongTextSample::add(std::string_view suffix, uint64_t hash) {
  if (suffix.size() < shortest_coded_suffix) return;
  bytes_ += suffix.size();
  keep(hash, suffix.substr(hash % (suffix.size() - shortest_coded_suffix + 1), shortest_coded_suffix));
}

void LongTextSample::merge(const LongTextSample& other) {
  bytes_ += other.bytes_;
  for (const auto& [hash, piece] : other.pieces_) keep(hash, piece);
}

std::optional<SymbolEncoder> LongTextSample::learn() const {
  if (bytes_ < 4 * symbol_count * sizeof(uint64_t)) return std::nullopt;
  std::vector<std::string> sample;
  sample.reserve(pieces_.size());
  for (const auto& [hash, piece] : pieces_) sample.push_back(piece);
  return SymbolEncoder(sample);
}

TermClassLayout write_term_blocks(const Spool& blocks, uint64_t terms, const SymbolEncoder* encoder,
                                  ArrayFileWriter& file, Workspace& workspace) {
  TermClassLayout layout{terms, {file.begin_array(blocks.size()), 0}};
  Spool offsets(workspace);
  const size_t step = 16 * workspace.threads();
  for (size_t first = 0; first < blocks.block_count(); first += step) {
    std::vector<WrittenBlocks> parts(std::min(step, blocks.block_count() - first));
    workspace.parallel_for(parts.size(), [&](size_t part) {
      std::string buffer;
      parts[part] = recode_blocks(blocks.block(first + part, buffer), encoder);
    });
    for (const WrittenBlocks& part : parts) {
      for (const uint64_t start : part.starts) offsets.push(layout.blocks.size + start);
      file.append(part.bytes);
      layout.blocks.size += part.bytes.size();
    }
  }
  layout.block_offsets = file.add(offsets);
  return layout;
}

}  // namespace asterism::storage
