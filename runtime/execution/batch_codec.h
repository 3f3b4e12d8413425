#pragma once

#include <string>
#include <string_view>

#include "runtime/program/program.h"
#include "runtime/rows/batch.h"
#include "runtime/values/term_table.h"

// Batches on their way to another rank. Words take four bytes where all fit, and computed terms go along as text.
namespace asterism {

std::string encode_batch(const Batch& batch, const Channel& channel, const TermTable& terms);
Batch decode_batch(std::string_view bytes, const Channel& channel, TermTable& terms, MemoryLease& memory);

/// What the rows and sets take in that form, without the text of computed terms.
uint64_t encoded_size(const Batch& batch, const Channel& channel);

}  // namespace asterism
