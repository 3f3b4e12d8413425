#include <fcntl.h>

#include <optional>

#include <fmt/core.h>

#include "index/files/mapped_file.h"
#include "index/load/distributed/protocol.h"
#include "index/load/stages.h"
#include "index/load/staging.h"

namespace asterism {
namespace storage {
namespace {

/// A worker's side of the protocol.
class MasterLink {
 public:
  explicit MasterLink(LoadChannel& channel) : channel_(channel) {}

  uint32_t rank() const { return channel_.rank(); }
  uint32_t workers() const { return channel_.size() - 1; }

  /// Throws on `abort`.
  Message next() {
    Message message = receive();
    if (failure_) throw Error(*failure_);
    return message;
  }

  std::string expect(MessageKind kind) {
    Message message = next();
    require_protocol(message.kind == kind);
    return std::move(message.body);
  }

  void answer(std::string body = {}, MessageKind kind = MessageKind::done) {
    send_message(channel_, 0, kind, std::move(body));
    owes_answer_ = false;
  }

  /// Reports its own error unless another came first, and returns the one that ends the load. The `abort` is yet
  /// to be answered.
  Error agree_on_failure(const Error& own) {
    const Error named(own.kind(), fmt::format("worker {}: {}", rank(), own.what()));
    while (!failure_) {
      if (owes_answer_) answer(encode_failure(named), MessageKind::failure);
      receive();
    }
    return *failure_;
  }

 private:
  Message receive() {
    Message message = receive_message(channel_, 0);
    owes_answer_ = message.kind >= MessageKind::begin;
    if (message.kind == MessageKind::abort) failure_ = decode_failure(message.body);
    return message;
  }

  LoadChannel& channel_;
  bool owes_answer_ = false;
  std::optional<Error> failure_;
};

class WorkerLoad {
 public:
  WorkerLoad(const BuildOptions& options, MasterLink& master) : options_(workspace_options(options)), master_(master) {}

  void run(const std::filesystem::path& folder) {
    const auto staging = from_bytes<StagingOptions>(master_.expect(MessageKind::begin));
    options_.durable = staging.durable;
    staging_.emplace(folder, staging);
    master_.answer(to_bytes(staging_->is_keeper()));
    plan_ = from_bytes<WorkerPlan>(master_.expect(MessageKind::plan));
    master_.answer();
    master_.answer(to_bytes(build()));
    staging_->seal(master_.expect(MessageKind::seal));
    master_.answer();
    master_.expect(MessageKind::publish);
    staging_->publish();
    master_.answer();
    master_.expect(MessageKind::confirm);
    staging_->confirm();
  }

  void leave_disk() { staging_.reset(); }

 private:
  std::vector<BuiltShard> build() {
    Workspace workspace(staging_->folder(), options_);
    std::vector<ShardRows> shards = receive_data(workspace);
    const MappedFile dictionary(File::open(workspace.folder() / dictionary_name, O_RDONLY), plan_.dictionary.file);
    const auto owners = dictionary.array<uint8_t>(plan_.dictionary.owners);
    const ShardJob job{.plan = plan_.shards,
                       .owners = owners.empty() ? nullptr : owners.data(),
                       .most_shards = (plan_.shards.shard_count + master_.workers() - 1) / master_.workers(),
                       .all_gather = [&](std::string own) {
                         workspace.stop().check();
                         master_.answer(std::move(own), MessageKind::gather);
                         return from_bytes<std::vector<std::string>>(master_.expect(MessageKind::gathered));
                       }};
    return build_shards(std::move(shards), job, workspace);
  }

  std::vector<ShardRows> receive_data(Workspace& workspace) {
    std::vector<ShardRows> shards;
    for (uint32_t shard = 0; shard < plan_.shards.shard_count; ++shard) {
      if (worker_of_shard(shard, master_.workers()) != master_.rank()) continue;
      shards.push_back(empty_shard_rows(shard, plan_.shards.shape, workspace));
    }
    for (Message message = master_.next(); message.kind != MessageKind::build; message = master_.next()) {
      workspace.stop().check();
      const std::string_view body = message.body;
      if (message.kind == MessageKind::file_part) {
        copy_file_part(body, workspace);
      } else if (message.kind == MessageKind::rows) {
        const size_t size = body.size() - rows_address_size;
        const auto address = from_bytes<RowsAddress>(body.substr(size));
        append_rows(shards.at(address.shard / master_.workers()), address.end, body.substr(0, size));
      } else {
        require_protocol(message.kind == MessageKind::poll);
        master_.answer();
      }
    }
    return shards;
  }

  void copy_file_part(std::string_view part, const Workspace& workspace) {
    const NamedFile& wanted = plan_.common_files.at(copied_files_);
    const std::filesystem::path path = workspace.folder() / wanted.name;
    if (!copy_) {
      std::filesystem::create_directories(path.parent_path());
      copy_ = File::create(path);
    }
    copy_->write_at(copied_bytes_, part);
    copied_bytes_ += part.size();
    if (copied_bytes_ < wanted.digest.size) return;
    if (copy_->checksum(workspace.stop()) != wanted.digest.checksum)
      throw Error(ErrorKind::io, fmt::format("the {} was damaged on its way from the master", wanted.name));
    if (workspace.durable()) {
      copy_->sync();
      File::open(path.parent_path(), O_RDONLY).sync();
    }
    copy_.reset();
    copied_bytes_ = 0;
    ++copied_files_;
  }

  WorkspaceOptions options_;
  MasterLink& master_;
  std::optional<Staging> staging_;
  WorkerPlan plan_;
  size_t copied_files_ = 0;
  std::optional<File> copy_;  ///< The common file that is arriving.
  uint64_t copied_bytes_ = 0;
};

}  // namespace
}  // namespace storage

void build_store_as_worker(const std::filesystem::path& folder, const BuildOptions& options, LoadChannel& channel) {
  storage::MasterLink master(channel);
  storage::WorkerLoad load(options, master);
  std::optional<Error> failure;
  try {
    load.run(folder);
  } catch (...) {
    failure = master.agree_on_failure(storage::load_error());
  }
  // The master goes on only once this disk is in its final state.
  load.leave_disk();
  master.answer();
  if (failure) throw Error(*failure);
}

}  // namespace asterism
