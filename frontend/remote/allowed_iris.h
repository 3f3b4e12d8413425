#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "frontend/error.h"

namespace asterism::remote {

/// Whether the IRI is one of HTTP or HTTPS and begins with one of the prefixes, of which "*" stands for all.
///
/// A prefix cannot be led elsewhere: one that ends in a host's name or a port matches no longer name or port, and an
/// IRI with a `..` segment matches only "*".
bool is_allowed(std::string_view iri, const std::vector<std::string>& prefixes);

/// The error for an IRI that is not allowed. `action` is what would have reached it, such as "SERVICE".
Error refusal_of(std::string_view action, std::string_view iri);

}  // namespace asterism::remote
