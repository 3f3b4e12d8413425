#pragma once

#include "runtime/collectors/gathering.h"

namespace asterism {

/// SERVICE. It waits for all its rows, sends their distinct values to each endpoint in batches, and joins the replies
/// with them as those arrive.
class ServiceJoin final : public Gathering {
 public:
  ServiceJoin(const CollectorContext& context, const collect::Service& spec) : Gathering(context), spec_(spec) {}

  void finish() override;

 private:
  const collect::Service& spec_;
};

}  // namespace asterism
