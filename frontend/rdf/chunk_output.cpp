#include "frontend/rdf/chunk_output.h"

#include <algorithm>
#include <utility>

#include "frontend/text/ascii.h"
#include "frontend/text/utf8.h"

namespace asterism {

void ChunkOutput::skip(const SyntaxFault& fault) {
  if (!options_.skip_invalid || fault.kind != ErrorKind::bad_input) throw fault;
  if (options_.stop != nullptr) options_.stop->check();
  report_.remarks.push_back({located(fault), std::nullopt});
}

void ChunkOutput::tolerate(Leniency leniency, const char* place, std::string_view subject) {
  if (options_.strict) throw SyntaxFault(place, leniency_error(leniency, subject));
  auto& subjects = tolerated_[leniency];
  if (subjects.size() == most_warnings_of_a_kind || subjects.contains(subject)) return;
  subjects.emplace(subject);
  report_.remarks.push_back({located({place, leniency_warning(leniency, subject)}), leniency});
}

void ChunkOutput::admit_named_graph(const char* place) {
  if (document_.named_graphs == NamedGraphs::unwanted) throw SyntaxFault(place, unwanted_graph_message);
  if (document_.named_graphs == NamedGraphs::refused) throw SyntaxFault(place, leniency_error(Leniency::named_graph));
  if (document_.named_graphs == NamedGraphs::tolerated) tolerate(Leniency::named_graph, place);
}

ChunkReport ChunkOutput::finish() {
  report_.line_ends = count_line_ends(text_);
  const std::string_view last_line(std::find_if(text_.rbegin(), text_.rend(), ascii::is_line_end).base(), text_.end());
  report_.last_line_columns = last_line.size() - std::ranges::count_if(last_line, utf8::is_continuation);
  return std::move(report_);
}

}  // namespace asterism
