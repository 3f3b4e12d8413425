#pragma once

#include <mutex>
#include <utility>
#include <vector>

#include "engine/host/resources.h"
#include "engine/job/messages.h"
#include "engine/job/rank_meter.h"

namespace asterism::job {

/// One query on one worker. It keeps what arrives while the code is compiled.
class WorkerRun {
 public:
  WorkerRun(Transport& transport, uint64_t request) : transport_(transport), request_(request) {}

  /// Works until its part is done, or it is stopped.
  RunReport run(const RunRequest& request, const Store& store, Placement placement, Resources& resources);

  // These never wait for work, and are safe to use from any thread.
  void receive(uint32_t from, std::string message);
  void stop();

 private:
  void attach(Execution* execution);

  Transport& transport_;
  const uint64_t request_;
  StopSignal stop_;
  RankMeter meter_;
  std::mutex mutex_;
  Execution* execution_ = nullptr;
  std::vector<std::pair<uint32_t, std::string>> early_;
};

}  // namespace asterism::job
