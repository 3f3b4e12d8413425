#pragma once

#include <cstdint>

#include "frontend/rdf/document.h"
#include "frontend/rdf/reader.h"
#include "frontend/text/streams/input_stream.h"

namespace asterism {

/// Reads a whole RDF/XML document in UTF-8 and returns the number of its statements. No fault can be skipped, as XML
/// has no place at which to go on.
uint64_t read_rdfxml(const Document& document, InputStream& input, const ReadOptions& options, StatementSink& sink,
                     unsigned lane, const WarningHandler& warn);

}  // namespace asterism
