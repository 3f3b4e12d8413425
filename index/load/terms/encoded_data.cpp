#include "index/load/terms/encoded_data.h"

#include <algorithm>
#include <atomic>
#include <map>
#include <mutex>

#include <fmt/core.h>

#include <fcntl.h>
#include "index/load/terms/dictionary_merge.h"
#include "index/load/terms/run_encoder.h"
#include "index/load/terms/statement_sort.h"
#include "index/partition/copy_choice.h"
#include "index/partition/partition.h"
#include "index/store/mapped_dictionary.h"

namespace asterism::storage {
namespace {

class RunCollector final : public StatementSink {
 public:
  RunCollector(unsigned lanes, Workspace& workspace)
      : workspace_(workspace),
        lanes_(lanes),
        // Growing arrays may hold twice this.
        largest_run_(std::min<uint64_t>(workspace.memory_limit() / 4 / lanes, 96 << 20)),
        run_memory_(run_memory_after(0)) {}

  void add(unsigned lane, const Statement& statement) override {
    workspace_.stop().check();
    RunEncoder& encoder = lanes_.at(lane);
    encoder.add(statement);
    if (encoder.memory() > run_memory_.load(std::memory_order_relaxed)) take_run(encoder);
  }

  void add_prefix(std::string_view name, std::string_view iri) override { prefixes_.emplace(name, iri); }

  std::vector<TermRun> finish() {
    workspace_.parallel_for(lanes_.size(), [&](size_t lane) {
      if (!lanes_[lane].empty()) take_run(lanes_[lane]);
    });
    lanes_.clear();
    return std::move(runs_);
  }

  std::string encoded_prefixes() const {
    std::vector<StoredPrefix> prefixes;
    prefixes.reserve(prefixes_.size());
    for (const auto& [name, iri] : prefixes_) prefixes.push_back({name, iri});
    return to_bytes(prefixes);
  }

 private:
  /// Small runs stay in the processor's caches. They grow so that a large load does not have too many to merge.
  uint64_t run_memory_after(size_t runs) const {
    constexpr uint64_t first_run = 6 << 20;
    constexpr uint64_t growth = 32 << 10;
    return std::min(first_run + runs * growth, largest_run_);
  }

  void take_run(RunEncoder& encoder) {
    TermRun run = encoder.take_run(workspace_);
    const std::lock_guard lock(mutex_);
    runs_.push_back(std::move(run));
    run_memory_ = run_memory_after(runs_.size());
  }

  Workspace& workspace_;
  std::vector<RunEncoder> lanes_;
  uint64_t largest_run_;
  std::atomic<uint64_t> run_memory_;
  std::mutex mutex_;
  std::vector<TermRun> runs_;
  std::map<std::string, std::string> prefixes_;
};

RowShape choose_shape(const std::vector<TermRun>& runs, uint64_t terms, std::optional<IdWidth> wanted) {
  uint64_t statements = 0;
  for (const TermRun& run : runs) statements += run.statement_count;
  const bool fits_narrow = terms < UINT32_MAX && statements < UINT32_MAX;
  if (wanted == IdWidth::narrow && !fits_narrow) {
    throw Error(ErrorKind::limit, fmt::format("{} terms in {} statements need 64-bit ids", terms, statements));
  }
  return {wanted.value_or(fits_narrow ? IdWidth::narrow : IdWidth::wide), std::ranges::any_of(runs, &TermRun::graphs)};
}

void replicate_paths(EncodedData& data) {
  const auto is_replicated = [&](TermId property) { return data.copies.has(Copy::replicated, property); };
  for (size_t number = 0; number < data.paths.size(); ++number) {
    if (data.paths[number].graph.has_only(is_replicated))
      data.copies.replicated_indexes.push_back(TermId{first_stored_path + number});
  }
}

void write_roles(EncodedData& data, ArrayFileWriter& file) {
  DictionaryLayout& layout = data.dictionary;
  const TermRoles roles = find_roles(data.rows, term_count(layout));
  data.nodes = roles.node_count;
  layout.all_nodes = file.add(bytes_of(roles.all_nodes));
  layout.default_graph_nodes =
      data.rows.shape.graphs ? file.add(bytes_of(roles.default_graph_nodes)) : layout.all_nodes;
  layout.named_graphs = file.add(bytes_of(roles.named_graphs));
}

}  // namespace

void announce_step(const BuildOptions& options, std::string_view step) {
  if (options.on_step) options.on_step(step);
}

EncodedData encode_data(const StatementFeed& feed, const BuildOptions& options, Workspace& workspace) {
  RunCollector collector(std::max(options.read.threads, 1U), workspace);
  EncodedData data{feed(collector), {{}, Spool(workspace)}};
  announce_step(options, "building the dictionary");
  std::vector<TermRun> runs = collector.finish();
  ArrayFileWriter file(workspace.folder() / dictionary_name, workspace);
  DictionaryLayout& layout = data.dictionary;
  RowShape shape;
  uint64_t rdf_type = 0;
  {
    const DictionaryMerge merge(runs, workspace);
    shape = choose_shape(runs, merge.term_count(), options.id_width);
    rdf_type = merge.rdf_type();
    merge.write(file, layout);
  }
  announce_step(options, "sorting the triples");
  data.rows = sort_statements(std::move(runs), layout, shape, workspace);
  data.triples = data.rows.count();
  write_roles(data, file);
  if (options.shards > 1) {
    announce_step(options, "partitioning");
    const uint64_t first_literal = 1 + layout.classes[static_cast<size_t>(TermClass::blank)].terms +
                                   layout.classes[static_cast<size_t>(TermClass::iri)].terms;
    const PartitionInput input{data.rows, term_count(layout), first_literal, rdf_type};
    data.owners = partition_terms(input, options.partitioner, options.shards, workspace);
    data.copies = choose_copies(input, data.owners, options.shards,
                                options.replication.value_or(default_replication(data.triples)));
  }
  layout.owners = file.add(bytes_of(data.owners));
  layout.prefixes = file.add(collector.encoded_prefixes());
  layout.file = file.finish();
  if (!options.index_paths.empty()) {
    const MappedDictionary dictionary(File::open(workspace.folder() / dictionary_name, O_RDONLY), layout);
    data.paths = compile_indexed_paths(options.index_paths, dictionary, dictionary.prefixes());
    replicate_paths(data);
  }
  return data;
}

}  // namespace asterism::storage
