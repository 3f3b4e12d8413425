#pragma once

#include <memory>
#include <optional>

#include "frontend/rdf/document.h"
#include "frontend/rdf/sources/source_files.h"
#include "frontend/text/streams/input_stream.h"

namespace asterism {

struct OpenDocument {
  std::shared_ptr<const Document> document;
  std::unique_ptr<InputStream> input;  ///< Decompressed, and meant to be UTF-8.
};

/// Decompressed, and then as_utf8().
InputStream decoded(InputStream input, bool* was_unicode = nullptr);

/// Settles a file's compression, encoding, format and base. Gives nothing, after a warning, for a file in a folder that
/// neither its name nor its content shows to be RDF.
std::optional<OpenDocument> open_document(const SourceFile& file, InputStream input, const ReadOptions& options,
                                          const WarningHandler& warn);

}  // namespace asterism
