#include "index/load/shards/shard_job.h"

#include <fcntl.h>

#include <algorithm>

#include "index/load/shards/property_survey.h"
#include "index/load/shards/reachability_writer.h"
#include "index/load/shards/side_writer.h"

namespace asterism::storage {
namespace {

BuiltShard write_permutations(const ShardRows& rows, const Copies& copies, Workspace& workspace) {
  const std::filesystem::path folder = workspace.folder() / shard_name(rows.shard);
  std::filesystem::create_directory(folder);
  BuiltShard built{rows.shard};
  workspace.parallel_for(2, [&](size_t side) {
    if (side == 0) built.layout.objects = write_side(folder, End::object, *rows.by_object, workspace);
    if (side == 1) built.layout.subjects = write_side(folder, End::subject, *rows.by_subject, workspace);
  });
  if (!copies.with_subjects.empty()) {
    const SortedRows of_hubs = rows.by_subject->of_properties(copies.with_subjects, workspace);
    built.layout.hubs = write_side_by_property(folder / hubs_name, End::object, of_hubs, workspace);
  }
  return built;
}

void sync_folder(const BuiltShard& shard, const Workspace& workspace) {
  if (workspace.durable()) File::open(workspace.folder() / shard_name(shard.shard), O_RDONLY).sync();
}

void count_shard(BuiltShard& shard, const ShardJob& job, PropertySurvey& survey, const Workspace& workspace) {
  const ShardSides sides = map_sides(shard, workspace);
  ShardStatistics& statistics = shard.statistics;
  const StopSignal& stop = workspace.stop();
  workspace.parallel_for(2, [&](size_t half) {
    if (half == 0) {
      statistics.subjects = count_keys(sides.subjects, stop);
      count_graphs_and_cut(sides.subjects, job.owners, statistics.subjects, stop);
      survey.add(sides, statistics.subjects, stop);
    } else {
      statistics.objects = count_keys(sides.objects, stop);
      count_pairs(sides.subjects, statistics, stop);
    }
  });
}

}  // namespace

ShardSides map_sides(const BuiltShard& shard, const Workspace& workspace) {
  return {File::open(workspace.folder() / shard_name(shard.shard), O_RDONLY), shard.layout};
}

std::vector<std::string> gather_alone(std::string own) {
  std::vector<std::string> all;
  all.push_back(std::move(own));
  return all;
}

BuiltShard build_replica(const SortedRows& rows, ShardPlan plan, Workspace& workspace) {
  const std::filesystem::path folder = workspace.folder() / shard_name(replica_number);
  std::filesystem::create_directory(folder);
  BuiltShard built{replica_number};
  {
    const SortedRows chosen = rows.of_properties(plan.copies.replicated, workspace);
    workspace.parallel_for(2, [&](size_t side) {
      const auto end = static_cast<End>(side);
      (end == End::subject ? built.layout.subjects : built.layout.objects) =
          write_side_by_property(folder / side_name(end), end, chosen, workspace);
    });
  }
  plan.shard_count = 1;
  const ShardJob job{.plan = std::move(plan), .all_gather = gather_alone};
  PropertySurvey survey;
  count_shard(built, job, survey, workspace);
  write_reachability({&built, 1}, survey.exchange(job.all_gather), job, workspace);
  sync_folder(built, workspace);
  return built;
}

std::vector<BuiltShard> build_shards(std::vector<ShardRows> shards, const ShardJob& job, Workspace& workspace) {
  const auto announce = [&](std::string_view step) {
    if (job.on_step) job.on_step(step);
  };
  announce("building the permutations");
  std::vector<BuiltShard> built;
  PropertySurvey survey;
  for (size_t index = 0; index < job.most_shards; ++index) {
    if (index < shards.size()) {
      built.push_back(write_permutations(shards[index], job.plan.copies, workspace));
      shards[index] = {};
      count_shard(built.back(), job, survey, workspace);
    }
    // The ranks meet after each shard, so that a failure or a cancellation ends them all soon.
    job.all_gather({});
  }
  const std::vector<PropertyUse> properties = survey.exchange(job.all_gather);

  announce("counting joins");
  const std::vector<uint64_t> joined = most_frequent(properties, joined_property_limit);
  workspace.parallel_for(built.size(), [&](size_t index) {
    const ShardSides sides = map_sides(built[index], workspace);
    built[index].statistics.joined_properties = joined;
    built[index].statistics.join_sizes = count_joins(sides.subjects, sides.objects, joined, workspace.stop());
  });

  announce("building the reachability indexes");
  write_reachability(built, properties, job, workspace);
  for (const BuiltShard& shard : built) sync_folder(shard, workspace);
  return built;
}

}  // namespace asterism::storage
