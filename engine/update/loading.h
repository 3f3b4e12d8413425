#pragma once

#include <optional>

#include "engine/host/temporary_folder.h"
#include "engine/state.h"
#include "index/load/load.h"

namespace asterism {

ReadOptions read_options(const LoadOptions& options, unsigned threads);

/// One load, on all ranks. Their temporary folders last as long as this.
class Loading {
 public:
  Loading(Engine::State& engine, job::Place place);
  Loading(const Loading&) = delete;
  Loading& operator=(const Loading&) = delete;
  ~Loading();

  BuildOptions build_options(const LoadOptions& options) const;
  LoadReport run(const std::vector<RdfSource>& sources, const LoadOptions& options);
  LoadReport run(const StatementFeed& feed, const BuildOptions& build);

 private:
  BuildSummary with_workers(const StatementFeed& feed, const BuildOptions& options);

  Engine::State& engine_;
  job::Place place_;
  std::optional<TemporaryFolder> temporary_;
  uint64_t request_ = 0;
};

}  // namespace asterism
