#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "frontend/rdf/reader.h"
#include "frontend/sparql/dialect.h"
#include "frontend/stop_signal.h"
#include "index/load/partitioner.h"
#include "optimizer/parameters.h"
#include "optimizer/plan_options.h"

// What a program can choose about an engine, a load, a query and an update. Every default works.
namespace asterism {

/// The beginnings of the IRIs that may be reached over HTTP, or "*" for all. An empty list allows none.
using AllowedServices = std::vector<std::string>;

struct EngineOptions {
  /// For each rank. By default the cores that the process may use, shared among the workers of one host.
  std::optional<unsigned> threads;
  /// The bytes that all queries of a rank may hold together, and past which they and a load spill to disk. By default a
  /// share of the machine's or the cgroup's memory.
  std::optional<uint64_t> memory_limit;
  /// Checks every generated module with LLVM's verifier.
  bool verify_code = false;
  /// Where queries spill. By default the first of TMPDIR, /tmp and /var/tmp that is on a disk.
  std::optional<std::filesystem::path> spill_folder;
  /// The disk that all queries of a rank may hold together. By default half of what is free. 0 turns spilling off.
  std::optional<uint64_t> spill_limit;
  /// For tests: whatever can spill does so, however much memory is free.
  bool force_spilling = false;
};

struct LoadOptions {
  std::optional<RdfFormat> format;  ///< By default from each file's extension, else from its content.
  std::string base;                 ///< By default each file's own `file:` IRI.
  bool strict = false;
  bool skip_invalid = false;
  std::optional<uint32_t> shards;  ///< By default 1, or the number of workers.
  Partitioner partitioner = Partitioner::metis;
  bool replace = false;
  const StopSignal* stop = nullptr;
  /// None is called by two threads at once. `total` is 0 where the size is unknown.
  std::function<void(const Error& warning)> on_warning;
  std::function<void(uint64_t bytes_read, uint64_t total)> on_progress;
  std::function<void(std::string_view step)> on_step;
  /// Property paths, such as `<a>|<b>`, whose closures get a stored reachability index as those of single properties
  /// do. They may use the data's prefixes.
  std::vector<std::string> index_paths;
  /// With several shards, every rank also gets the properties that would ship most: up to this many times a shard's
  /// even share of the triples, and those whose paths cross shards all the time. 0 replicates
  /// none.
  /// By default 1.5, or 0 for a store of under 10,000 triples.
  std::optional<double> replication;
  std::vector<ContextFile> contexts;  ///< For JSON-LD.
  AllowedServices allowed_services;   ///< Where other JSON-LD contexts may be fetched from.
};

struct CompactOptions {
  std::vector<std::string> index_paths;  ///< As in a load. They add to those that the store has.
  const StopSignal* stop = nullptr;
  std::function<void(std::string_view step)> on_step;
};

struct OpenOptions {
  /// Becomes the store's one writer at once, and not with its first change. That cannot be done with format 1.
  bool claims_store = false;
  /// Compaction starts in the background once the log has so many bytes. By default a quarter of the store's, but at
  /// least 1 MiB and at most 256 MiB.
  std::optional<uint64_t> compact_after_bytes;
  /// Raising it cancels background compaction, for which the database's end otherwise waits.
  const StopSignal* stop = nullptr;
  /// Told of an upgrade of the store's format, and of a background compaction that failed. Called from any thread.
  std::function<void(std::string_view message)> on_notice;
};

enum class JitTier : uint8_t {
  automatic,  ///< Starts on `fast`, and switches a pipeline that proves long to `optimized`.
  fast,
  optimized,
};

enum class Describe : uint8_t {
  triples,  ///< Those whose subject is the term.
  cbd,      ///< The concise bounded description, which also has those of the blank nodes that they lead to.
};

enum class Entailment : uint8_t { none, rdfs };

struct QueryOptions {
  std::string file = "query";  ///< What errors call the text.
  std::string base;            ///< For relative IRIs; BASE overrides it.
  /// Names, without their colon, and IRIs. They count as declared before the query's own.
  std::vector<std::pair<std::string, std::string>> prefixes;
  /// If either is not empty, the two replace the query's FROM and FROM NAMED.
  std::vector<std::string> default_graphs;
  std::vector<std::string> named_graphs;
  bool union_default_graph = false;
  JitTier jit = JitTier::automatic;
  std::optional<double> timeout_seconds;
  const StopSignal* stop = nullptr;  ///< Raising it cancels the query.
  std::function<void(std::string_view warning)> on_warning;
  PlanOptions plan;
  /// Each term replaces every variable of its name, in subqueries too, and shows in that variable's column. It is a
  /// usage error if the query has no such variable, or assigns it with AS.
  Parameters parameters;
  Dialect dialect = Dialect::standard;
  Describe describe = Describe::triples;
  Entailment entailment = Entailment::none;
  AllowedServices allowed_services;  ///< For SERVICE, and for an update's LOAD.
};

struct UpdateOptions {
  /// The prefixes, base, time limit and signal are the whole request's, and the rest is for its WHERE clauses. The
  /// graphs stand for USING and USING NAMED.
  QueryOptions query;
  bool loads_files = false;   ///< Whether LOAD may read `file:` IRIs.
  size_t listed_changes = 0;  ///< The most that the report lists.
};

enum class ExplainFormat : uint8_t { text, json, dot };

enum class Emit : uint8_t {
  plan,
  ir,  ///< The module that workers receive.
  optimized_ir,
  assembly,
};

struct ExplainOptions {
  Emit emit = Emit::plan;
  ExplainFormat format = ExplainFormat::text;  ///< Of a plan.
  bool analyze = false;                        ///< Runs the query, and adds what happened to the plan.
};

}  // namespace asterism
