#include "cli/shell/tab_key.h"

#include <fmt/core.h>

#include <algorithm>

#include "frontend/text/ascii.h"
#include "frontend/text/terminal_text.h"
#include "frontend/text/utf8.h"

namespace asterism::cli {
namespace {

std::string shared_start(const std::vector<Completions::Offer>& offers) {
  const std::string& first = offers.front().text;
  size_t size = first.size();
  for (const Completions::Offer& offer : offers)
    size = std::min<size_t>(size, std::ranges::mismatch(first, offer.text).in1 - first.begin());
  while (size > 0 && utf8::is_continuation(first[size])) --size;
  return first.substr(0, size);
}

std::string listing_of(const std::vector<Completions::Offer>& offers) {
  constexpr size_t most_listed = 24;
  constexpr size_t line_width = 72;
  std::string listing;
  size_t line_start = 0;
  for (size_t at = 0; at < std::min(offers.size(), most_listed); ++at) {
    const bool fits = listing.size() - line_start + offers[at].text.size() + 2 <= line_width;
    if (at != 0) listing += fits ? "  " : "\n";
    if (!fits) line_start = listing.size();
    listing += escape_for_terminal(offers[at].text);
  }
  if (offers.size() > most_listed) listing += fmt::format("\nand {} more", offers.size() - most_listed);
  return listing + '\n';
}

}  // namespace

TabEffect press_tab(std::string_view before_cursor, std::string_view after_cursor, const Completing& completing) {
  const auto [word, offers] = completing.offer(before_cursor, after_cursor);
  if (offers.empty()) return {};
  const std::string start = shared_start(offers);
  // The offers may have been found by their local parts, and what they share would then lose what was typed.
  const bool is_longer = start.size() > word.size() && ascii::lower_case(start).starts_with(ascii::lower_case(word));
  if (offers.size() > 1 && !is_longer) return {.shown = listing_of(offers)};

  TabEffect effect{word.size() - std::ranges::count_if(word, utf8::is_continuation), start, {}};
  if (const auto& prefix = offers.front().missing_prefix; prefix && start.find(':') != std::string::npos) {
    completing.declare(*prefix);
    effect.shown = escape_for_terminal(fmt::format("PREFIX {}: <{}>", prefix->first, prefix->second)) + '\n';
  }
  return effect;
}

}  // namespace asterism::cli
