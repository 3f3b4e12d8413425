#pragma once

#include "frontend/rdf/jsonld/file_state.h"

namespace asterism::jsonld {

/// Passes on the prefixes that the `@context` of a top-level object defines, if Turtle could use their names. It
/// leaves a fault in that context for the object's expansion to report.
void pass_prefixes(const Json& object, FileState& file, unsigned lane, StatementSink& sink);

}  // namespace asterism::jsonld
