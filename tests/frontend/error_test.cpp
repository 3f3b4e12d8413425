#include "frontend/error.h"

#include <gtest/gtest.h>

namespace asterism {

TEST(Error, PutsItsCaretUnderTheCharacterNotTheByte) {
  const Error error(ErrorKind::bad_input, "unexpected", TextLocation{"q.rq", 2, 3, "éé!"});
  EXPECT_EQ(error.describe(), "q.rq:2:3: unexpected\n  éé!\n    ^");
}

TEST(Error, ShowsOnlyTheNeighbourhoodInALongLine) {
  const Error error(ErrorKind::bad_input, "bad", TextLocation{"f", 1, 5000, std::string(10000, 'x')});
  EXPECT_LT(error.describe().size(), 400U);
}

}  // namespace asterism
