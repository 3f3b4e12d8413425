#include "frontend/rdf/chunk_output.h"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/core.h>

#include "frontend/text/ascii.h"
#include "frontend/text/utf8.h"

namespace asterism {
namespace {

struct LeniencyText {
  const char* rule;
  const char* remedy;
};

constexpr std::array<LeniencyText, 3> leniency_texts{{
    {"N-Triples and N-Quads allow no relative IRI", "such IRIs are resolved against the base"},
    {"an escape may not name a surrogate", "such pairs are read as one character"},
    {"N-Triples and Turtle have no named graphs", "the file is read as N-Quads or TriG"},
}};

const LeniencyText& text_of(Leniency leniency) { return leniency_texts[static_cast<size_t>(leniency)]; }

}  // namespace

void ChunkOutput::skip(const SyntaxFault& fault) {
  if (!options_.skip_invalid || fault.kind != ErrorKind::bad_input) throw fault;
  if (options_.stop != nullptr) options_.stop->check();
  report_.remarks.push_back({located(fault), std::nullopt});
}

void ChunkOutput::tolerate(Leniency leniency, const char* place) {
  const auto [rule, remedy] = text_of(leniency);
  if (options_.strict) throw SyntaxFault(place, rule);
  if (std::exchange(tolerated_[static_cast<size_t>(leniency)], true)) return;
  report_.remarks.push_back({located({place, fmt::format("{}; {}", rule, remedy)}), leniency});
}

void ChunkOutput::admit_named_graph(const char* place) {
  if (document_.named_graphs == NamedGraphs::refused) throw SyntaxFault(place, text_of(Leniency::named_graph).rule);
  if (document_.named_graphs == NamedGraphs::tolerated) tolerate(Leniency::named_graph, place);
}

ChunkReport ChunkOutput::finish() {
  report_.line_ends = count_line_ends(text_);
  const std::string_view last_line(std::find_if(text_.rbegin(), text_.rend(), ascii::is_line_end).base(), text_.end());
  report_.last_line_columns = last_line.size() - std::ranges::count_if(last_line, utf8::is_continuation);
  return std::move(report_);
}

}  // namespace asterism
