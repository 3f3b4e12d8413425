#include "index/changes/store_folder.h"

namespace asterism::storage {

StoreFolder StoreFolder::read(const std::filesystem::path& path) {
  std::shared_ptr<const MappedStore> base;
  LoggedChanges logged;
  File folder = read_store_folder(path, [&](const File& opened) {
    base = std::make_shared<MappedStore>(opened);
    logged = read_log(opened, {base->fingerprint()});
  });
  return {std::move(folder), std::move(base), std::move(logged)};
}

}  // namespace asterism::storage
