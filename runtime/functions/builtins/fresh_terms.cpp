#include <unistd.h>

#include <array>
#include <bit>
#include <span>

#include "frontend/error.h"
#include "runtime/functions/builtins/builtins.h"
#include "runtime/functions/builtins/hexadecimal.h"

namespace asterism::functions {
namespace {

/// Blackman and Vigna's xoshiro256**. The system seeds each site, so that threads and ranks need not agree on shares.
class RandomWords : public SiteState {
 public:
  RandomWords() {
    if (getentropy(state_.data(), sizeof state_) != 0) throw Error(ErrorKind::io, "the system gives no random numbers");
  }

  uint64_t next() {
    auto& [a, b, c, d] = state_;
    const uint64_t word = std::rotl(b * 5, 7) * 9;
    state_ = {a ^ b ^ d, a ^ b ^ c, a ^ c ^ (b << 17), std::rotl(b ^ d, 45)};
    return word;
  }

  std::array<std::byte, 16> next_bytes() {
    return std::bit_cast<std::array<std::byte, 16>>(std::array{next(), next()});
  }

 private:
  std::array<uint64_t, 4> state_{};
};

}  // namespace

Operand bnode(Call& call) {
  if (call.size() == 0) {
    append_hexadecimal(call.result.append("n"), call.state<RandomWords>().next_bytes());
    return call.result.as_blank();
  }
  if (!call[0].is(TermClass::string)) return expression_error;
  append_hexadecimal(call.result.append("s"), std::as_bytes(std::span(&call.environment.seed, 1)));
  append_hexadecimal(call.result, std::as_bytes(std::span(call[0].text())));
  if (call.size() == 2) call.result.append("x").append(call[1].text());
  return call.result.as_blank();
}

Operand uuid(Call& call) {
  std::array<std::byte, 16> bytes = call.state<RandomWords>().next_bytes();
  // The version is 4, and the variant that of RFC 4122.
  bytes[6] = (bytes[6] & std::byte{0x0F}) | std::byte{0x40};
  bytes[8] = (bytes[8] & std::byte{0x3F}) | std::byte{0x80};
  if (call.function == Function::uuid) call.result.append("urn:uuid:");
  size_t position = 0;
  for (const size_t size : {4, 2, 2, 2, 6}) {
    if (position != 0) call.result.append("-");
    append_hexadecimal(call.result, std::span(bytes).subspan(position, size));
    position += size;
  }
  return call.function == Function::uuid ? call.result.as_iri() : call.result.as_string();
}

Operand random_double(Call& call) {
  const double fraction = static_cast<double>(call.state<RandomWords>().next() >> 11) * 0x1p-53;
  return {OperandKind::floating, std::bit_cast<uint64_t>(fraction)};
}

}  // namespace asterism::functions
