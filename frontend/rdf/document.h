#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "frontend/rdf/reader.h"
#include "frontend/text/ascii.h"

namespace asterism {

using WarningHandler = std::function<void(const Error&)>;

enum class NamedGraphs : uint8_t {
  allowed,
  tolerated,
  refused,   ///< By the format.
  unwanted,  ///< By the caller.
};

inline constexpr const char* unwanted_graph_message = "this names a graph, but the data is to go into one graph alone";

/// What holds for the whole of one file.
struct Document {
  std::string name;  ///< For messages.
  std::string base;
  std::string graph;        ///< Takes the default graph, unless it is empty.
  std::string blank_scope;  ///< `f` and the file's number. It starts each blank node's label.
  RdfFormat format = RdfFormat::turtle;
  NamedGraphs named_graphs = NamedGraphs::allowed;
  bool format_is_guessed = false;

  /// The label of the blank node that the file calls `label`.
  std::string_view labelled_blank(std::string_view label, std::string& out) const {
    // RDF/XML lets a label end with a dot, and Turtle does not.
    if (label.ends_with('.')) return out.assign(blank_scope).append("d").append(label).append("_");
    return out.assign(blank_scope).append("_").append(label);
  }

  /// The same for JSON-LD, where a label may hold any character.
  std::string_view blank_of_any_label(std::string_view label, std::string& out) const {
    const auto is_plain = [](char c) { return ascii::is_letter_or_digit(c) || c == '_' || c == '-'; };
    if (std::ranges::all_of(label, is_plain)) return labelled_blank(label, out);
    out.assign(blank_scope).append("x");
    for (const unsigned char byte : label) out.append({ascii::hex_digit(byte >> 4), ascii::hex_digit(byte)});
    return out;
  }

  /// The label of one of the blank nodes to which the file gives none.
  std::string_view anonymous_blank(uint64_t number, std::string& out) const {
    return out.assign(blank_scope).append("n").append(std::to_string(number));
  }
};

}  // namespace asterism
