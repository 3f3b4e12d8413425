#include <fmt/format.h>

#include "cli/store_report.h"
#include "frontend/text/escape.h"

namespace asterism::cli {
namespace {

std::string json_string(std::string_view text) {
  std::string out;
  append_quoted(out, text);
  return out;
}

/// The elements of an array or an object of the top level, one a line.
template <class Range, class Write>
std::string json_lines(const Range& range, Write write) {
  std::string out;
  for (const auto& element : range) out.append(out.empty() ? "\n    " : ",\n    ").append(write(element));
  return out.empty() ? out : out + "\n  ";
}

std::string direction_json(const DirectionFigures& figures) {
  return fmt::format(R"({{"equivalence_sets": {}, "dag_vertices": {}, "dag_edges": {}, "ranges": {}, )"
                     R"("unlabelled": {}, "estimated_pairs": {:.0f}}})",
                     figures.sets, figures.components, figures.dag_edges, figures.ranges, figures.unlabelled,
                     figures.pairs);
}

std::string reachability_json(const std::optional<ReachFigures>& figures) {
  if (!figures) return "null";
  return fmt::format(R"({{"vertices": {}, "cyclic_vertices": {}, "cut_edges": {}, "in_boundaries": {}, )"
                     R"("out_boundaries": {}, "compound_vertices": {}, "compound_edges": {}, "bytes": {}, )"
                     R"("forward": {}, "backward": {}}})",
                     figures->vertices, figures->cyclic_vertices, figures->cut_edges, figures->in_boundaries,
                     figures->out_boundaries, figures->compound_vertices, figures->compound_edges, figures->bytes,
                     direction_json(figures->forward), direction_json(figures->backward));
}

std::string property_json(const PropertyDescription& property) {
  const TripleCounts& counts = property.counts;
  return fmt::format(R"({{"iri": {}, "triples": {}, "subjects": {}, "objects": {}, "cut_edges": {}, )"
                     R"("replicated": {}, "kept_with_subjects": {}, )"
                     R"("reachability": {{"default_graph": {}, "all_graphs": {}}}}})",
                     json_string(property.iri), counts.triples, counts.subjects, counts.objects, counts.cut,
                     property.is_replicated, property.is_kept_with_subjects, reachability_json(property.default_graph),
                     reachability_json(property.all_graphs));
}

std::string shard_json(const ShardDescription& shard) {
  return fmt::format(R"({{"present": {}, "subject_triples": {}, "object_triples": {}, "permutation_bytes": {}, )"
                     R"("reachability_bytes": {}}})",
                     shard.present, shard.subject_triples, shard.object_triples, shard.permutation_bytes,
                     shard.reachability_bytes);
}

std::string path_json(const PathDescription& path) {
  return fmt::format(R"({{"path": {}, "reachability": {}}})", json_string(path.text),
                     reachability_json(path.all_graphs));
}

}  // namespace

std::string store_report_json(const StoreReport& report) {
  const StoreDescription& store = report.store;
  std::string out;
  const auto add = [&](std::string_view name, const auto& value) {
    out += fmt::format("{}\n  \"{}\": {}", out.empty() ? "{" : ",", name, value);
  };
  const auto prefix_json = [](const auto& prefix) {
    return json_string(prefix.first) + ": " + json_string(prefix.second);
  };
  add("format_version", store.format_version);
  add("fingerprint", fmt::format("\"{:016x}\"", store.fingerprint));
  add("id_bits", report.id_bits());
  add("partitioner", json_string(report.partitioner()));
  add("triples", store.triples);
  add("terms", store.terms);
  add("nodes", store.nodes);
  add("named_graphs", store.named_graphs);
  add("cut_edges", store.totals ? std::to_string(store.totals->cut) : "null");
  add("bytes", store.bytes);
  add("dictionary_bytes", store.dictionary_bytes);
  add("statistics_bytes", store.statistics_bytes);
  add("log", fmt::format(R"({{"bytes": {}, "inserted": {}, "deleted": {}}})", store.log.bytes, store.log.inserted,
                         store.log.deleted));
  add("verified", report.unverified.has_value());
  if (report.unverified) add("absent", "[" + json_lines(*report.unverified, json_string) + "]");
  add("prefixes", "{" + json_lines(store.prefixes, prefix_json) + "}");
  add("shards", "[" + json_lines(store.shards, shard_json) + "]");
  add("replica", store.replica ? shard_json(*store.replica) : "null");
  add("properties", store.totals ? "[" + json_lines(store.properties, property_json) + "]" : "null");
  add("indexed_paths", "[" + json_lines(store.indexed_paths, path_json) + "]");
  return out + "\n}\n";
}

}  // namespace asterism::cli
