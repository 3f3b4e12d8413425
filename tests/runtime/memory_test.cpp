#include "runtime/memory.h"

#include <gmock/gmock.h>

#include "frontend/error.h"

namespace asterism {

TEST(MemoryLease, NamesItsHolderAtTheLimitAndGivesEverythingBack) {
  MemoryBudget budget(100);
  {
    MemoryLease lease(budget, "the sort");
    lease.grow(60);
    EXPECT_THAT([&] { lease.grow(60); }, testing::ThrowsMessage<Error>(testing::HasSubstr("the sort")));
    EXPECT_EQ(budget.used(), 60U);
  }
  EXPECT_EQ(budget.used(), 0U);
}

}  // namespace asterism
