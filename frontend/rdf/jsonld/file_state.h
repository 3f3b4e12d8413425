#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "frontend/rdf/jsonld/context/context_cache.h"
#include "frontend/rdf/jsonld/expansion/target.h"

namespace asterism::jsonld {

/// What the chunks of one file share.
struct FileState {
  FileState(std::shared_ptr<const Document> opened, const ReadOptions& options, RemoteContexts& remote)
      : document(std::move(opened)),
        options(options),
        caches(std::max(options.threads, 1U), ContextCache(remote, document->base, options.stop)) {
    const auto initial = std::make_shared<Context>();
    initial->defaults.base = document->base;
    top_level = std::make_shared<const ArrayScope>(initial, Target{.role = Target::Role::document});
    top_level_array = std::make_shared<const ArrayScope>(initial, Target());
  }

  std::shared_ptr<const Document> document;
  const ReadOptions& options;
  std::vector<ContextCache> caches;  ///< One for each lane.
  std::shared_ptr<const ArrayScope> top_level, top_level_array;
};

}  // namespace asterism::jsonld
