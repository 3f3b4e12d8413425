#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "codegen/jit/tiered_code.h"
#include "engine/database.h"
#include "engine/host/index_building.h"
#include "engine/host/temporary_folder.h"
#include "frontend/bytes.h"
#include "index/kept/kept_index.h"
#include "runtime/execution/execution.h"
#include "runtime/transport/transport.h"

// What the ranks of a job say to each other. The master numbers its requests in the order in which it sends them, and
// every worker that gets one answers it exactly once, with `done` or `failed`.
namespace asterism::job {

/// `greet` and `quit`, and the answer to the first, never change, so that different versions can part in peace.
enum class Kind : uint8_t {
  done,
  failed,  ///< A Failure.
  greet,   ///< A request, answered with a Greeting.
  quit,
  welcome,  ///< The number of workers on the receiver's host.
  open,     ///< An OpenRequest. Its number names that version of the store from then on.
  close,
  load,     ///< The Place of a load.
  discard,  ///< Deletes the temporary folder of that load.
  load_data,
  load_receipt,
  run,  ///< A RunRequest, answered with a RunReport.
  run_data,
  stop,
  summarize_path,  ///< An IndexRequest, answered with ShardSummaries.
  keep_index,      ///< An IndexRequest, answered with ReachFigures. Its number names the index from then on.
  drop_index,
  change,  ///< A version's number and a ChangeSet. Its own number names the version after those changes.
  probe,   ///< A version's number and BaseQuestions, answered with BaseAnswers.
  verify,  ///< The Place of a store.
};

struct Envelope {
  Kind kind{};
  uint64_t request = 0;
};

struct Greeting {
  std::string build;  ///< Messages and generated code depend on more than the version.
  std::string host;
};

struct Failure {
  ErrorKind kind{};
  std::string message;
  bool is_shortage = false;
};

/// A store's folder on every rank.
struct Place {
  std::string path;
  bool temporary = false;  ///< Whether the path is the name of a TemporaryFolder.

  /// The workers may have been started in other folders.
  Place absolute() const { return temporary ? *this : Place{std::filesystem::absolute(path)}; }
  std::filesystem::path folder() const {
    return temporary ? TemporaryFolder::path_of(path) / "store" : std::filesystem::path(path);
  }
};

struct OpenRequest {
  Place place;
  uint64_t fingerprint = 0;
};

struct IndexRequest {
  uint64_t store = 0;
  IndexOrder order;
  std::vector<ShardSummary> summaries;  ///< For the second step.
};

struct RunRequest {
  uint64_t store = 0;
  std::vector<uint64_t> kept_indexes;  ///< Those that are right for that version.
  Program program;
  std::string bitcode;
  codegen::Tiering tiering{};
  FunctionEnvironment environment;
  std::optional<RowEncoding> encoding;  ///< If the workers are to write the result's rows.
};

struct RunReport {
  ExecutionFigures figures;
  double compile_seconds = 0;
  bool code_was_cached = true;
  RankReport rank;
};

/// The envelope goes last, so that a long payload is not moved.
inline void post(Transport& transport, uint32_t to, Envelope envelope, std::string payload = {}) {
  append_bytes(payload, envelope);
  transport.send(to, std::move(payload));
}

/// Leaves the payload.
inline Envelope take_envelope(std::string& message) {
  const size_t size = message.size() - std::min(message.size(), sizeof(Kind) + sizeof(uint64_t));
  const auto envelope = from_bytes<Envelope>(std::string_view(message).substr(size));
  message.resize(size);
  return envelope;
}

}  // namespace asterism::job
