#pragma once

#include <memory>
#include <string>
#include <utility>

#include "frontend/rdf/jsonld/cutter.h"
#include "frontend/rdf/report_queue.h"

namespace asterism {

/// With these, even a small document is read through skeletons, holes and many chunks.
inline constexpr jsonld::CutSizes tiny_cuts{.chunk = 8, .large_object = 8, .hole = 2};

/// Reads UTF-8 text as read_rdf reads a file of JSON-LD on one thread, but with other sizes. It has the base of the
/// options.
inline ReadSummary read_jsonld_in_cuts(const std::string& content, const ReadOptions& options, StatementSink& sink,
                                       jsonld::CutSizes sizes) {
  const auto document = std::make_shared<const Document>(
      Document{.name = "text", .base = options.base, .blank_scope = "f0", .format = RdfFormat::jsonld});
  const auto open = [&] { return InputStream(document->name, content); };
  InputStream input = open();
  jsonld::RemoteContexts remote(options);
  jsonld::Cutter cutter(std::make_shared<jsonld::FileState>(document, options, remote), input, open, sink, sizes);
  ReportQueue reports(options);
  std::string text;
  for (uint64_t position = 0; !cutter.has_ended() && !reports.failed(); ++position) {
    const Splitter::Cut cut = cutter.next(text, 0);
    ChunkOutput output(*document, std::string_view(text).substr(0, cut.size), options, sink, 0);
    try {
      cut.parse(output);
    } catch (const SyntaxFault& fault) {
      output.fail(fault);
    }
    reports.submit(position, {.document = document, .report = output.finish()});
  }
  return reports.summary();
}

}  // namespace asterism
