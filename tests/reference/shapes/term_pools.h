#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace asterism::reference {

/// What the objects of a property, and so the values of a variable, are likely to be.
enum class Domain : uint8_t { node, number, time, text, any };

/// Terms of one type, in the syntax that Turtle and SPARQL share.
using TermPool = std::vector<std::string>;

/// The terms on which an engine that compares ids or machine words is likely to go wrong. The first pool of a domain
/// has the plainest terms, and the last one those that do not belong there.
const std::vector<TermPool>& pools_of(Domain domain);

/// The names of the properties whose objects are of the domain.
const std::vector<std::string>& properties_of(Domain domain);

}  // namespace asterism::reference
