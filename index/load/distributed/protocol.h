#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include "frontend/bytes.h"
#include "frontend/error.h"
#include "index/load/distributed_load.h"
#include "index/load/shards/shard_job.h"

// A worker speaks only to answer a request, and answers each with one message, so no two ranks ever send to each
// other at once. A worker that has failed skips ahead to the next request and answers it with `failure`. The master
// then collects the answers that it is owed, and requests `abort` of all.
namespace asterism::storage {

enum class MessageKind : uint8_t {
  // From the master, without an answer.
  file_part,  ///< The next part of the common files, in the order of the WorkerPlan.
  rows,       ///< Rows, then their RowsAddress.
  // Requests, in their order.
  begin,     ///< StagingOptions. The answer says whether the worker keeps a disk of its own.
  plan,      ///< WorkerPlan.
  poll,      ///< Asks only whether all is well.
  build,     ///< Answered with `gather`, or at last with the BuiltShards.
  gathered,  ///< What each worker passed to `gather`. Answered like `build`.
  seal,      ///< The manifest.
  publish,
  confirm,
  abort,  ///< A failure. It may come in place of any other.
  // Answers.
  done,
  gather,
  failure,
};

struct Message {
  MessageKind kind{};
  std::string body;
};

struct WorkerPlan {
  ShardPlan shards;
  DictionaryLayout dictionary;
  std::vector<NamedFile> common_files;  ///< What every disk needs, by their paths in the store. None is empty.
};

struct RowsAddress {
  uint8_t shard = 0;
  End end{};
};
inline constexpr size_t rows_address_size = 2;

inline void send_message(LoadChannel& channel, uint32_t rank, MessageKind kind, std::string body) {
  body += static_cast<char>(kind);
  channel.send(rank, std::move(body));
}

inline void require_protocol(bool holds) {
  if (!holds) throw Error(ErrorKind::internal, "the ranks of the load are out of step");
}

inline Message receive_message(LoadChannel& channel, uint32_t rank) {
  std::string bytes = channel.receive(rank);
  require_protocol(!bytes.empty());
  const auto kind = static_cast<MessageKind>(bytes.back());
  bytes.pop_back();
  return {kind, std::move(bytes)};
}

struct LoadFailure {
  ErrorKind kind{};
  std::string message;
  std::optional<TextLocation> location;
};

inline std::string encode_failure(const Error& error) {
  return to_bytes(LoadFailure{error.kind(), error.what(), error.location()});
}

inline Error decode_failure(std::string_view bytes) {
  auto failure = from_bytes<LoadFailure>(bytes);
  return {failure.kind, failure.message, std::move(failure.location)};
}

}  // namespace asterism::storage
