#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "frontend/rdf/reader.h"

namespace asterism {

using WarningHandler = std::function<void(const Error&)>;

enum class NamedGraphs : uint8_t { allowed, tolerated, refused };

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

  /// The label of one of the blank nodes to which the file gives none.
  std::string_view anonymous_blank(uint64_t number, std::string& out) const {
    return out.assign(blank_scope).append("n").append(std::to_string(number));
  }
};

}  // namespace asterism
