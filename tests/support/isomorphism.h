#pragma once

#include "tests/support/term_rows.h"

namespace asterism {

/// Whether one renaming of blank nodes, one to one, makes the multisets of rows equal.
bool isomorphic(const TermRows& left, const TermRows& right);

/// The same for sequences of rows.
bool isomorphic_in_order(const TermRows& left, const TermRows& right);

}  // namespace asterism
