#include <algorithm>

#include <fmt/format.h>

#include "cli/io/figures.h"
#include "cli/store_report.h"
#include "frontend/results/prefix_table.h"
#include "frontend/results/term_encoding.h"
#include "frontend/text/terminal_text.h"

namespace asterism::cli {
namespace {

using TextRows = std::vector<std::vector<std::string>>;

/// Names in the first column, and figures in the others.
std::string aligned(const TextRows& rows) {
  std::vector<size_t> widths(rows[0].size());
  for (const auto& row : rows) {
    for (size_t column = 0; column < row.size(); ++column) {
      widths[column] = std::max(widths[column], display_width(row[column]));
    }
  }
  std::string out = "\n";
  for (const auto& row : rows) {
    out.append(row[0]).append(widths[0] - display_width(row[0]), ' ');
    for (size_t column = 1; column < row.size(); ++column) out += fmt::format("  {:>{}}", row[column], widths[column]);
    out += '\n';
  }
  return out;
}

double ratio(uint64_t part, uint64_t whole) {
  return whole == 0 ? 0 : static_cast<double>(part) / static_cast<double>(whole);
}

std::string summary_text(const StoreReport& report) {
  const StoreDescription& store = report.store;
  std::string out;
  const auto add = [&](std::string_view name, const std::string& value) {
    out += fmt::format("{:<14}{}\n", name, value);
  };
  add("Triples", grouped(store.triples));
  add("Terms", fmt::format("{}, with {}-bit ids", grouped(store.terms), report.id_bits()));
  add("Named graphs", grouped(store.named_graphs));
  add("Size", fmt::format("{}, {:.1f} bytes a triple; dictionary {}, statistics {}", byte_size(store.bytes),
                          ratio(store.bytes, store.triples), byte_size(store.dictionary_bytes),
                          byte_size(store.statistics_bytes)));
  add("Shards", store.shards.size() == 1 ? "1" : fmt::format("{}, by {}", store.shards.size(), report.partitioner()));
  if (store.totals) {
    add("Cut edges",
        fmt::format("{} ({:.1f}%)", grouped(store.totals->cut), 100 * ratio(store.totals->cut, store.triples)));
  }
  if (store.log.bytes != 0) {
    add("Log", fmt::format("{}; {} inserted and {} deleted since the figures below", byte_size(store.log.bytes),
                           counted(store.log.inserted, "triple"), grouped(store.log.deleted)));
  }
  add("Format", fmt::format("{}, fingerprint {:016x}", store.format_version, store.fingerprint));
  if (!report.unverified) return out;
  add("Checksums", report.unverified->empty()
                       ? "all match"
                       : fmt::format("match; not on this disk: {}", fmt::join(*report.unverified, ", ")));
  return out;
}

std::string shards_text(const StoreDescription& store) {
  TextRows rows{{"Shard", "Triples by subject", "Triples by object", "Permutations", "Reachability"}};
  const auto add = [&](const std::string& name, const ShardDescription& shard) {
    rows.push_back({name + (shard.present ? "" : " (not on this disk)"), grouped(shard.subject_triples),
                    grouped(shard.object_triples), byte_size(shard.permutation_bytes),
                    byte_size(shard.reachability_bytes)});
  };
  for (size_t shard = 0; shard < store.shards.size(); ++shard) add(std::to_string(shard), store.shards[shard]);
  if (store.replica) add("Replica", *store.replica);
  return aligned(rows);
}

std::string reachability_text(const std::string& title, const ReachFigures& figures) {
  std::string out = fmt::format("\nReachability of {} ({})\n", title, byte_size(figures.bytes));
  const auto add = [&](std::string_view name, const std::string& value) {
    out += fmt::format("  {:<18}{}\n", name, value);
  };
  const auto dag = [](const DirectionFigures& direction) {
    return fmt::format("{}, {}, {}, {} unlabelled", counted(direction.components, "component"),
                       counted(direction.dag_edges, "edge"), counted(direction.ranges, "range"),
                       grouped(direction.unlabelled));
  };
  add("Vertices", fmt::format("{}, {} on cycles", grouped(figures.vertices), grouped(figures.cyclic_vertices)));
  // Without a cut edge, the compound graphs are the shards' own parts of the property.
  if (figures.cut_edges != 0) {
    add("Boundaries", fmt::format("{} in, {} out, on {}", grouped(figures.in_boundaries),
                                  grouped(figures.out_boundaries), counted(figures.cut_edges, "cut edge")));
    add("Equivalence sets",
        fmt::format("{} forward, {} backward", grouped(figures.forward.sets), grouped(figures.backward.sets)));
  }
  add("Compound graph",
      fmt::format("{} vertices, {}", grouped(figures.compound_vertices), counted(figures.compound_edges, "edge")));
  add("Forward DAG", dag(figures.forward));
  add("Backward DAG", dag(figures.backward));
  return out;
}

std::string properties_text(const StoreDescription& store) {
  const PrefixTable prefixes(store.prefixes);
  TextRows rows{{"Property", "Triples", "Subjects", "Objects", "Cut edges"}};
  std::string indexes;
  for (const PropertyDescription& property : store.properties) {
    std::string name;
    append_turtle_term(name, {TermKind::iri, property.iri}, prefixes);
    name = escape_for_terminal(name);
    const TripleCounts& counts = property.counts;
    rows.push_back({name + (property.is_replicated ? " (replicated)" : ""), grouped(counts.triples),
                    grouped(counts.subjects), grouped(counts.objects), grouped(counts.cut)});
    if (property.default_graph) indexes += reachability_text(name, *property.default_graph);
    if (property.all_graphs && counts.default_graph_triples != counts.triples) {
      indexes += reachability_text(name + " over all graphs", *property.all_graphs);
    }
  }
  for (const PathDescription& path : store.indexed_paths) indexes += reachability_text(path.text, path.all_graphs);
  return aligned(rows) + indexes;
}

}  // namespace

std::string store_report_text(const StoreReport& report) {
  return summary_text(report) + shards_text(report.store) +
         (report.store.properties.empty() ? "" : properties_text(report.store));
}

}  // namespace asterism::cli
