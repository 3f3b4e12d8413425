#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>
#include <vector>

#include "frontend/bytes.h"
#include "frontend/values/term_order.h"
#include "index/spill/spool.h"

namespace asterism::storage {

/// Some of a load's statements with a dictionary of their own, in which the terms are numbered from 1 in order.
struct TermRun {
  explicit TermRun(Workspace& workspace) : statements(workspace) {
    for (size_t index = 0; index < term_class_count; ++index) {
      terms.emplace_back(workspace);
      positions.emplace_back(workspace);
    }
  }

  /// For each TermClass, its RunTerms in order.
  std::vector<Spool> terms;
  /// For each TermClass, each term's position in that class of the whole dictionary, once the runs are merged.
  std::vector<Spool> positions;
  /// Arrays of four 32-bit numbers if `graphs`, else of three.
  Spool statements;
  uint64_t statement_count = 0;
  bool graphs = false;
};

/// A term whose sort key is front-coded against that of the term before it.
struct RunTerm {
  uint64_t hash = 0;
  uint64_t shared = 0;
  std::string_view key_suffix;
  std::string_view spelling;  ///< Empty for a plain term, whose key is its spelling.

  void write(Spool& terms, bool plain) const {
    const std::array<uint64_t, 4> numbers{hash, shared, key_suffix.size(), spelling.size()};
    terms.append_parts({bytes_of(std::span(numbers).first(plain ? 3 : 4)), key_suffix, spelling});
  }

  /// Takes one from the front of `records`.
  static RunTerm read(std::string_view& records, bool plain) {
    const auto take = [&](size_t size) {
      const std::string_view taken = records.substr(0, size);
      records.remove_prefix(size);
      return taken;
    };
    const auto take_number = [&] {
      uint64_t number = 0;
      std::memcpy(&number, take(sizeof number).data(), sizeof number);
      return number;
    };
    RunTerm term{take_number(), take_number()};
    const uint64_t suffix_size = take_number();
    const uint64_t spelling_size = plain ? 0 : take_number();
    term.key_suffix = take(suffix_size);
    term.spelling = take(spelling_size);
    return term;
  }
};

}  // namespace asterism::storage
