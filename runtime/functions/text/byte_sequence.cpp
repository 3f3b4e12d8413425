#include "runtime/functions/text/byte_sequence.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace asterism::functions {
namespace {

/// A rough guess at the share of a text's bytes that are this one.
double share_of_byte(char byte) {
  const auto is_among = [&](std::string_view bytes) { return bytes.find(byte) != std::string_view::npos; };
  if (is_among(" etaoinsr")) return 0.07;
  if (is_among("hldcumpfg/.")) return 0.025;
  return byte >= '0' && byte <= 'z' ? 0.004 : 0.001;
}

double share_of_range(ByteRange range) {
  static const std::array<double, 256> shares = [] {
    std::array<double, 256> all{};
    for (size_t byte = 0; byte < all.size(); ++byte) all[byte] = share_of_byte(static_cast<char>(byte));
    return all;
  }();
  double share = 0;
  for (size_t byte = 0; byte < shares.size(); ++byte) share += range.has(static_cast<char>(byte)) ? shares[byte] : 0;
  return std::min(share, 1.0);
}

ByteRange range_around(const ByteSet& set, uint8_t fold) {
  size_t low = UINT8_MAX;
  size_t high = 0;
  for (size_t byte = 0; byte < set.size(); ++byte) {
    if (!set[byte]) continue;
    low = std::min(low, byte | fold);
    high = std::max(high, byte | fold);
  }
  return {fold, static_cast<uint8_t>(low), static_cast<uint8_t>(high > low ? high - low : 0)};
}

}  // namespace

ByteSequence::ByteSequence(std::vector<ByteSet> sets, Anchors anchors)
    : sets_(std::move(sets)), size_(sets_.size()), anchors_(anchors) {
  std::vector<std::pair<double, Probe>> ranked;
  for (size_t offset = 0; offset < sets_.size(); ++offset) {
    const ByteRange exact = range_around(sets_[offset], 0);
    const ByteRange folded = range_around(sets_[offset], case_bit);
    const ByteRange range = exact.span < case_bit ? exact : std::ranges::min(exact, folded, {}, share_of_range);
    ranked.emplace_back(share_of_range(range), Probe{offset, range});
  }
  first_ = ranked.front().second.range;
  std::ranges::sort(ranked, {}, &std::pair<double, Probe>::first);
  double passing = 1;
  for (size_t i = 0; i < probes_.size(); ++i) {
    probes_[i] = ranked[i < ranked.size() ? i : 0].second;
    if (i < ranked.size()) passing *= ranked[i].first;
  }
  is_selective_ = passing < 0.1 || anchors.at_start || anchors.at_end;
}

[[gnu::always_inline]] inline size_t ByteSequence::search_piece(std::string_view text) const {
  if (size() > text.size()) return std::string_view::npos;
  const size_t starts = text.size() - size() + 1;
  const size_t found = with_widest_vector(starts, [this, bytes = text.data(), starts]<class Vector>(Vector) {
    const auto candidates = [&](size_t at) {
      const auto passing = [&](const Probe& probe) { return Vector::within(bytes + at + probe.offset, probe.range); };
      return passing(probes_[0]) & passing(probes_[1]) & passing(probes_[2]);
    };
    return first_matching<Vector>(starts, candidates, [&](size_t at) { return is_at(bytes, at); });
  });
  return found == starts ? std::string_view::npos : found;
}

size_t ByteSequence::search(const storage::SplitText& text) const {
  const std::string_view head = text.head;
  size_t position = 0;
  if (head.size() >= size_ + BaselineBytes::width) {
    if (const size_t found = search_piece(head); found != std::string_view::npos) return found;
    position = head.size() - size_ + 1;
  }
  // A match that starts here may go on in the tail.
  for (const size_t end = std::min(head.size(), text.size() - size_ + 1); position < end;
       position += BaselineBytes::width) {
    const uint32_t before_end = (1U << std::min(end - position, BaselineBytes::width)) - 1;
    for (uint32_t mask = BaselineBytes::within(&head[position], first_) & before_end; mask != 0; mask &= mask - 1) {
      if (const size_t start = position + std::countr_zero(mask); is_at(text, start)) return start;
    }
  }
  const size_t found = search_piece(text.tail);
  return found == std::string_view::npos ? found : head.size() + found;
}

}  // namespace asterism::functions
