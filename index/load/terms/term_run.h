#pragma once

#include <cstdint>
#include <cstring>
#include <string>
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

struct RunTerm {
  uint64_t hash = 0;
  std::string_view spelling;
  std::string_view key;

  /// A plain term's key is its spelling, and is not written.
  void write(std::string& record, bool plain) const {
    record.clear();
    append_bytes(record, hash);
    append_bytes(record, uint64_t{spelling.size()});
    record.append(spelling);
    if (plain) return;
    append_bytes(record, uint64_t{key.size()});
    record.append(key);
  }

  /// Takes one from the front of `records`.
  static RunTerm read(std::string_view& records, bool plain) {
    const auto take = [&](size_t size) {
      const std::string_view taken(records.data(), size);
      records.remove_prefix(size);
      return taken;
    };
    const auto take_number = [&] {
      uint64_t number = 0;
      std::memcpy(&number, take(sizeof number).data(), sizeof number);
      return number;
    };
    RunTerm term{take_number()};
    term.spelling = take(take_number());
    term.key = plain ? term.spelling : take(take_number());
    return term;
  }
};

}  // namespace asterism::storage
