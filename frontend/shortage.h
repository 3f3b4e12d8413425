#pragma once

#include <string>
#include <string_view>

#include "frontend/error.h"

// Most limits stop the same request every time. A shortage is one that depends on what else is running, so that a retry
// may pass it. Its message says so, and is also its mark, which thus survives copies and the way from another rank.
namespace asterism {

inline constexpr std::string_view shortage_advice = "; a later try may succeed";

inline Error shortage(std::string_view cause) { return {ErrorKind::limit, std::string(cause).append(shortage_advice)}; }

inline bool is_shortage(const Error& error) {
  return error.kind() == ErrorKind::limit && std::string_view(error.what()).ends_with(shortage_advice);
}

}  // namespace asterism
