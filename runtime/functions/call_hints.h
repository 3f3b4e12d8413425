#pragma once

namespace asterism {

/// What the generator knows about all calls of one site.
struct CallHints {
  bool is_within_memo = false;     ///< It is called only for the terms that a TermMemo lacks, so it needs no memo.
  bool only_first_varies = false;  ///< It has a first argument, and any others are constants.
};

}  // namespace asterism
