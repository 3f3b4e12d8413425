#include <fcntl.h>

#include <algorithm>
#include <iterator>
#include <optional>

#include "index/load/distributed/protocol.h"
#include "index/load/stages.h"
#include "index/load/staging.h"

namespace asterism {
namespace storage {
namespace {

/// The master's side of the protocol.
class Workers {
 public:
  explicit Workers(LoadChannel& channel) : channel_(channel), owes_answer_(channel.size()) {}

  uint32_t count() const { return channel_.size() - 1; }

  /// Now and then it also asks after the workers, so that the failure of one does not go unnoticed for long.
  void tell(uint32_t rank, MessageKind kind, std::string body) {
    constexpr uint64_t poll_interval = 256;
    send_message(channel_, rank, kind, std::move(body));
    if (++told_ % poll_interval == 0) ask_all(MessageKind::poll);
  }

  Message ask(uint32_t rank, MessageKind kind, std::string body) {
    request(rank, kind, std::move(body));
    return answer(rank);
  }

  std::vector<Message> ask_all(MessageKind kind, const std::string& body = {}) {
    for (uint32_t rank = 1; rank <= count(); ++rank) request(rank, kind, body);
    std::vector<Message> answers;
    for (uint32_t rank = 1; rank <= count(); ++rank) answers.push_back(answer(rank));
    return answers;
  }

  /// All workers stop writing before any deletes a folder that it may share.
  void abort(const Error& error) {
    for (uint32_t rank = 1; rank <= count(); ++rank) {
      if (owes_answer_[rank]) channel_.receive(rank);
    }
    ask_all(MessageKind::abort, encode_failure(error));
  }

 private:
  void request(uint32_t rank, MessageKind kind, std::string body) {
    send_message(channel_, rank, kind, std::move(body));
    owes_answer_[rank] = true;
  }

  Message answer(uint32_t rank) {
    Message message = receive_message(channel_, rank);
    owes_answer_[rank] = false;
    if (message.kind == MessageKind::failure) throw decode_failure(message.body);
    return message;
  }

  LoadChannel& channel_;
  std::vector<bool> owes_answer_;
  uint64_t told_ = 0;
};

class MasterLoad {
 public:
  MasterLoad(const BuildOptions& options, Workers& workers) : options_(options), workers_(workers) {}

  BuildSummary run(const std::filesystem::path& folder, const StatementFeed& feed) {
    check_options(options_);
    const StagingOptions staging{new_load_token(), options_.replace, options_.durable};
    staging_.emplace(folder, staging);
    for (uint32_t rank = 1; rank <= workers_.count(); ++rank) {
      if (from_bytes<bool>(workers_.ask(rank, MessageKind::begin, to_bytes(staging)).body)) keepers_.push_back(rank);
    }
    const FinishedStore store = build(feed);
    workers_.ask_all(MessageKind::seal, store.manifest);
    staging_->seal(store.manifest);
    if (options_.read.stop != nullptr) options_.read.stop->check();
    if (options_.before_publishing) options_.before_publishing(staging_->folder());
    // The master publishes last, so its manifest says which store counts if the load is killed here.
    workers_.ask_all(MessageKind::publish);
    staging_->publish();
    workers_.ask_all(MessageKind::confirm);
    staging_->confirm();
    return store.summary;
  }

 private:
  FinishedStore build(const StatementFeed& feed) {
    Workspace workspace(staging_->folder(), workspace_options(options_));
    EncodedData data = encode_data(feed, options_, workspace);
    WorkerPlan plan{plan_shards(data, options_.shards, workspace), data.dictionary};
    std::optional<BuiltShard> replica = replicate(data, plan.shards, options_, workspace);
    plan.common_files = {{std::string(dictionary_name), data.dictionary.file}};
    for (const NamedFile& file : replica ? shard_files(replica->layout) : std::vector<NamedFile>())
      plan.common_files.push_back({shard_name(replica_number) + "/" + file.name, file.digest});
    announce_step(options_, "distributing the triples");
    workers_.ask_all(MessageKind::plan, to_bytes(plan));
    for (const NamedFile& file : plan.common_files) send_file(file.name, workspace);
    route_rows(data, options_.shards, workspace, [&](uint32_t shard, End end, std::string_view rows) {
      std::string body;
      body.reserve(rows.size() + rows_address_size + 1);
      append_bytes(body.append(rows), RowsAddress{static_cast<uint8_t>(shard), end});
      workers_.tell(worker_of_shard(shard, workers_.count()), MessageKind::rows, std::move(body));
    });
    // Every disk's dictionary is whole before a worker that shares it reads the owners there.
    workers_.ask_all(MessageKind::poll);
    announce_step(options_, "building the shards");
    return finish_store(data, relay_until_built(workspace.stop()), std::move(replica), options_, workspace);
  }

  void send_file(const std::string& name, const Workspace& workspace) {
    if (keepers_.empty()) return;
    const File file = File::open(workspace.folder() / name, O_RDONLY);
    std::string part;
    for (uint64_t offset = 0, size = file.size(); offset < size; offset += part.size()) {
      workspace.stop().check();
      part.resize(std::min<uint64_t>(size - offset, 8 * workspace.block_size()));
      file.read_at(offset, part.data(), part.size());
      for (const uint32_t rank : keepers_) workers_.tell(rank, MessageKind::file_part, part);
    }
  }

  std::vector<BuiltShard> relay_until_built(const StopSignal& stop) {
    std::vector<Message> answers = workers_.ask_all(MessageKind::build);
    while (answers.front().kind == MessageKind::gather) {
      stop.check();
      std::vector<std::string> parts;
      for (Message& answer : answers) {
        require_protocol(answer.kind == MessageKind::gather);
        parts.push_back(std::move(answer.body));
      }
      answers = workers_.ask_all(MessageKind::gathered, to_bytes(parts));
    }
    std::vector<BuiltShard> shards;
    for (const Message& answer : answers) {
      require_protocol(answer.kind == MessageKind::done);
      std::ranges::move(from_bytes<std::vector<BuiltShard>>(answer.body), std::back_inserter(shards));
    }
    require_protocol(shards.size() == options_.shards);
    return shards;
  }

  const BuildOptions& options_;
  Workers& workers_;
  std::optional<Staging> staging_;
  std::vector<uint32_t> keepers_;
};

}  // namespace
}  // namespace storage

BuildSummary build_store_as_master(const std::filesystem::path& folder, const StatementFeed& feed,
                                   const BuildOptions& options, LoadChannel& channel) {
  if (channel.size() == 1) return build_store(folder, feed, options);
  storage::Workers workers(channel);
  storage::MasterLoad load(options, workers);
  try {
    return load.run(folder, feed);
  } catch (...) {
    Error error = storage::load_error();
    workers.abort(error);
    throw Error(std::move(error));
  }
}

}  // namespace asterism
