#pragma once

#include <cstdint>
#include <string>

// The values of options. Each function throws a usage error that says what it expects.
namespace asterism::cli {

uint64_t parse_count(const std::string& text, uint64_t least, uint64_t most);

/// Bytes, from a number and an optional K, M, G or T, which are powers of 1024.
uint64_t parse_size(const std::string& text);

/// More than 0.
double parse_seconds(const std::string& text);

/// At least 0.
double parse_factor(const std::string& text);

/// An absolute IRI, with or without angle brackets.
std::string parse_iri(const std::string& text);

/// Any but the empty one, which is what an unset shell variable gives.
std::string parse_path(const std::string& text);

}  // namespace asterism::cli
