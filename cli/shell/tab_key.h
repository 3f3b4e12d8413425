#pragma once

#include <string>
#include <string_view>

#include "cli/shell/line_source.h"

namespace asterism::cli {

/// What a press of Tab does to the line and to the screen.
struct TabEffect {
  size_t erased_characters = 0;  ///< Before the cursor.
  std::string inserted;
  std::string shown;  ///< Whole lines, after which the line is drawn again.
};

/// Takes the only offer, or as much as all share, or else lists the first.
TabEffect press_tab(std::string_view before_cursor, std::string_view after_cursor, const Completing& completing);

}  // namespace asterism::cli
