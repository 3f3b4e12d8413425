#include "index/load/staging.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <random>
#include <utility>

#include <fmt/core.h>

#include "index/layout/manifest.h"

namespace asterism::storage {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse_destination(const fs::path& path, std::string_view cause) {
  throw Error(ErrorKind::bad_input, fmt::format("{} {}", path.string(), cause));
}

/// Without links, dots or a final slash, so that all names of one store lead to one lock.
fs::path resolve_destination(const fs::path& destination) {
  if (destination.empty()) throw Error(ErrorKind::usage, "the store's name is empty");
  const fs::path path = fs::weakly_canonical(fs::absolute(destination));
  return path.has_filename() ? path : path.parent_path();
}

fs::path staging_root(const fs::path& destination) {
  return destination.parent_path() / fmt::format(".{}.loading", destination.filename().string());
}

bool is_shard_name(std::string_view name) {
  constexpr std::string_view start = "shard-";
  if (name == shard_name(replica_number)) return true;
  return name.starts_with(start) && name != start && name.find_first_not_of("0123456789", start.size()) == name.npos;
}

/// Throws if the folder holds anything but those files and, in a store's own folder, shards.
void require_only(const fs::path& folder, std::initializer_list<std::string_view> files, bool with_shards) {
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    const std::string name = entry.path().filename();
    if (with_shards && is_shard_name(name) && entry.is_directory()) {
      require_only(entry.path(), {side_name(End::subject), side_name(End::object), reachability_name, hubs_name},
                   false);
      continue;
    }
    // NFS keeps a deleted file that is still open under such a name.
    if (entry.is_directory() || (std::ranges::count(files, name) == 0 && !name.starts_with(".nfs"))) {
      refuse_destination(entry.path(), "is not part of the store, and replacing the store would delete it");
    }
  }
}

bool is_mount_point(const fs::path& folder) {
  struct statx status{};
  return statx(AT_FDCWD, folder.c_str(), 0, 0, &status) == 0 && (status.stx_attributes & STATX_ATTR_MOUNT_ROOT) != 0;
}

bool exchange_folders(const fs::path& left, const fs::path& right) {
  return renameat2(AT_FDCWD, left.c_str(), AT_FDCWD, right.c_str(), RENAME_EXCHANGE) == 0;
}

void move_folder(const fs::path& from, const fs::path& to) {
  if (std::rename(from.c_str(), to.c_str()) != 0) throw_file_error("create", to);
}

}  // namespace

Staging::Staging(const fs::path& destination, StagingOptions options)
    : destination_(resolve_destination(destination)), root_(staging_root(destination_)), options_(std::move(options)) {
  fs::create_directories(destination_.parent_path());
  take_lock();
  if (!is_keeper()) return;
  try {
    lock_->write_at(0, options_.token);
    if (options_.durable) lock_->sync();
    clear_leftovers();
    check_destination();
    fs::create_directory(folder());
  } catch (...) {
    release();
    throw;
  }
}

Staging::~Staging() {
  if (is_keeper()) release();
}

void Staging::take_lock() {
  // A load that ends deletes the lock and its folder, at any moment between these steps.
  while (true) {
    if (mkdir(root_.c_str(), 0777) != 0 && errno != EEXIST) throw_file_error("create", root_);
    const fs::file_status root = fs::symlink_status(root_);
    if (fs::exists(root) && !fs::is_directory(root)) refuse_destination(root_, "is in the way of the load");
    std::optional<File> lock = File::try_open(root_ / "lock", O_RDWR | O_CREAT | O_NOFOLLOW);
    if (!lock) continue;
    if (lock->read_start(options_.token.size()) == options_.token) return;
    if (flock(lock->descriptor(), LOCK_EX | LOCK_NB) != 0) {
      if (errno != EWOULDBLOCK) throw_file_error("lock", lock->path());
      refuse_destination(destination_, "is being written by another load");
    }
    if (!lock->is_in_place()) continue;
    lock_ = std::move(lock);
    return;
  }
}

bool Staging::check_destination() const {
  const fs::file_status status = fs::symlink_status(destination_);
  if (!fs::exists(status)) return false;
  if (!fs::is_directory(status)) refuse_destination(destination_, "exists and is not a store");
  if (is_mount_point(destination_)) refuse_destination(destination_, "is a mount point; name a folder inside it");
  if (fs::is_empty(destination_)) return false;
  const auto manifest = File::open(destination_, O_RDONLY | O_DIRECTORY).entry(manifest_name);
  if (!manifest || !is_manifest(*manifest)) {
    refuse_destination(destination_, "exists and is not a store; remove it or choose another name");
  }
  if (!options_.replace) refuse_destination(destination_, "already exists; use --replace to replace the store");
  require_only(destination_, {manifest_name, dictionary_name, statistics_name, log_name}, true);
  return true;
}

void Staging::clear_leftovers() const {
  const fs::path aside = root_ / "old";
  if (fs::exists(aside) && !fs::exists(destination_)) move_folder(aside, destination_);
  // A folder that is half deleted must never be restored, so it loses that name first.
  fs::remove_all(folder());
  if (!fs::exists(aside)) return;
  move_folder(aside, folder());
  fs::remove_all(folder());
}

void Staging::seal(std::string_view manifest) const {
  if (!is_keeper()) return;
  const File file = File::create(folder() / manifest_name);
  file.write_at(0, manifest);
  if (!options_.durable) return;
  file.sync();
  File::open(folder(), O_RDONLY).sync();
}

void Staging::publish() {
  if (!is_keeper()) return;
  if (!check_destination()) {
    move_folder(folder(), destination_);
    state_ = State::created;
  } else if (exchange_folders(folder(), destination_)) {
    state_ = State::exchanged;
  } else if (errno == EINVAL || errno == ENOSYS) {
    // NFS cannot exchange. If the load is killed between these two moves, the next one restores the old store.
    move_folder(destination_, root_ / "old");
    move_folder(folder(), destination_);
    state_ = State::moved_aside;
  } else {
    throw_file_error("replace", destination_);
  }
  if (options_.durable) File::open(destination_.parent_path(), O_RDONLY).sync();
}

void Staging::undo_publication() const {
  if (state_ == State::created || state_ == State::moved_aside) move_folder(destination_, folder());
  if (state_ == State::exchanged && !exchange_folders(folder(), destination_)) {
    throw_file_error("restore", destination_);
  }
}

void Staging::release() noexcept {
  try {
    undo_publication();
    clear_leftovers();
  } catch (const std::exception&) {
    return;  // The next load tries again.
  }
  unlink(lock_->path().c_str());
  lock_.reset();
  rmdir(root_.c_str());
}

fs::path recover_store(const fs::path& folder, const std::function<bool(const fs::path&)>& is_wanted) {
  const fs::path destination = resolve_destination(folder);
  const fs::path root = staging_root(destination);
  fs::path aside = is_wanted(root / "old") ? root / "old" : root / "store";
  if (!is_wanted(aside)) return folder;
  // A load that is still running holds the lock, and will settle this itself.
  const std::optional<File> lock =
      access(root.c_str(), W_OK) == 0 ? File::try_open(root / "lock", O_RDWR) : std::nullopt;
  if (!lock || flock(lock->descriptor(), LOCK_EX | LOCK_NB) != 0) return aside;
  // Another rank on this disk may have come first.
  if (!is_wanted(aside)) return folder;
  if (aside.filename() == "old") {
    if (fs::exists(destination)) move_folder(destination, root / "store");
    move_folder(aside, destination);
  } else if (!exchange_folders(aside, destination)) {
    return aside;
  }
  File::open(destination.parent_path(), O_RDONLY).sync();
  return folder;
}

std::string new_load_token() {
  std::random_device random;
  return fmt::format("{:08x}{:08x}{:08x}{:08x}", random(), random(), random(), random());
}

}  // namespace asterism::storage
