#pragma once

#include "index/kept/kept_index.h"

namespace asterism {

using KeptIndexList = std::vector<std::shared_ptr<const KeptIndex>>;

/// The same store with these indexes beside its own, of which no two have one id. It keeps all of them alive.
std::shared_ptr<const Store> with_kept_indexes(std::shared_ptr<const Store> store, KeptIndexList indexes);

/// The numbers by which the workers know the indexes that were added to the store so.
std::vector<uint64_t> numbers_of_kept_indexes(const Store& store);

}  // namespace asterism
