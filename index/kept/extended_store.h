#pragma once

#include "index/kept/kept_index.h"

namespace asterism {

using KeptIndexList = std::vector<std::shared_ptr<const KeptIndex>>;

/// The same store with these indexes beside its own. It keeps all of them alive.
std::shared_ptr<const Store> with_kept_indexes(std::shared_ptr<const Store> store, KeptIndexList indexes);

}  // namespace asterism
