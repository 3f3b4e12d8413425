#pragma once

#include <cstddef>
#include <string>

// Large messages are made from the strings of earlier ones. A new string would be cleared first, and its pages would be
// fetched from the system, which together takes several times as long as receiving the message.
namespace asterism {

/// Its content is arbitrary, and it has room for the envelopes that follow. Safe to use from many threads.
std::string spare_message(size_t size);
/// Keeps a few of them for `spare_message`.
void recycle_message(std::string message);

}  // namespace asterism
