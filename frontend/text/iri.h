#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace asterism {

/// Whether the text starts with a scheme and its colon, and so needs no base.
bool has_scheme(std::string_view iri);

/// Resolves a reference as in RFC 3986, section 5.2. One with a scheme is kept as written, because RDF compares IRIs
/// by their characters. With an empty base every reference is kept as written.
std::string resolve_iri(std::string_view base, std::string_view reference);

/// The `file:` IRI of a path, which is made absolute. All but the ASCII characters of a URI path are percent-encoded.
std::string file_iri(const std::filesystem::path& path);

/// The path that a `file:` IRI of this machine stands for. Nothing for any other IRI.
std::optional<std::string> local_path_of(std::string_view iri);

}  // namespace asterism
