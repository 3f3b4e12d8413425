#include "runtime/execution/stage.h"

#include <algorithm>
#include <set>

#include "runtime/execution/lane.h"
#include "runtime/execution/shuffle.h"
#include "runtime/rows/owner.h"

namespace asterism {
namespace {

constexpr double longest_morsel_seconds = 400e-6;
constexpr double shortest_morsel_seconds = 20e-6;

std::set<ChannelIndex> viewed_channels(const Pipeline& pipeline) {
  std::set<ChannelIndex> channels;
  for (const Binding& binding : pipeline.bindings) {
    if (const auto* table = std::get_if<bind::Table>(&binding)) channels.insert(table->channel);
    if (const auto* paths = std::get_if<bind::Paths>(&binding); paths && paths->edges) channels.insert(*paths->edges);
  }
  return channels;
}

}  // namespace

Stage::Stage(QueryContext& query, uint32_t index, uint32_t shard, std::deque<Shuffle>& shuffles)
    : TaskSource(query.priority(index, false, shard)),
      query_(query),
      index_(index),
      shard_(shard),
      pipeline_(query.program.pipelines[index]),
      shuffles_(shuffles) {
  ++query.open_parts;
  output().add_sender(shard, *this);
  for (const ChannelIndex channel : viewed_channels(pipeline_)) {
    used_.emplace_back(shuffles[channel].inbox(shard))->add_user(*this, false);
    ++views_missing_;
  }
  if (pipeline_.input) {
    used_.emplace_back(shuffles[*pipeline_.input].inbox(shard))->add_user(*this, true);
    input_open_ = true;
  } else if (pipeline_.table) {
    add_table(*pipeline_.table);
  } else {
    // A morsel of no rows measures the source.
    queue_.emplace_back();
  }
}

Stage::~Stage() = default;

Shuffle& Stage::output() const { return shuffles_[pipeline_.output]; }

const void* Stage::view_of(ChannelIndex channel) const { return shuffles_[channel].inbox(shard_)->view(); }

void Stage::add_table(const ConstantTable& table) {
  if (!table.by_owner && shard_ != 0) return;
  Batch batch{Buffer(table.rows * table.width, output().memory())};
  for (uint64_t row = 0; row < table.rows; ++row) {
    const Value* values = query_.constants.data() + table.first + row * table.width;
    if (table.by_owner && owner_of(values[0], query_.terms, query_.placement.shards) != shard_) continue;
    std::copy_n(values, table.width, batch.words.data() + batch.rows++ * table.width);
  }
  const size_t rows = batch.rows;
  add_work({std::make_shared<const Batch>(std::move(batch)), 0, rows});
}

void Stage::add_source_rows(uint64_t rows) {
  if (!pipeline_.is_divided) return add_work({nullptr, 0, rows});
  // Neighbouring rows tend to cost about the same, so each shard takes many small blocks. It takes them forwards and
  // backwards by turns, which evens out a cost that rises.
  constexpr uint64_t turns = 128;
  const uint64_t shards = query_.placement.shards;
  const uint64_t block = rows / (turns * shards) + 1;
  for (uint64_t turn = 0; turn * shards * block < rows; ++turn) {
    const uint64_t begin = (turn * shards + (turn % 2 == 0 ? shard_ : shards - 1 - shard_)) * block;
    add_work({nullptr, std::min(begin, rows), std::min(begin + block, rows)});
  }
}

void Stage::add_work(Work work) {
  if (halted_ != 0 || work.begin == work.end) return;
  queued_rows_ += work.end - work.begin;
  queue_.push_back(std::move(work));
}

void Stage::add_input(const std::shared_ptr<const Batch>& batch) {
  add_work({batch, 0, batch->rows});
  query_.crew.offer(*this);
}

void Stage::end_input() {
  input_open_ = false;
  query_.crew.offer(*this);
}

void Stage::note_view_ready() {
  --views_missing_;
  query_.crew.offer(*this);
}

void Stage::halt() {
  halted_ = 1;
  queue_.clear();
  query_.crew.offer(*this);
}

bool Stage::has_task() const {
  if (finishing_) return false;
  if (queue_.empty()) return active_ == 0 && (halted_ != 0 || !input_open_);
  return views_missing_ == 0 && active_ < (pipeline_.serial ? 1 : query_.workforce.threads);
}

bool Stage::is_held_up() const { return !queue_.empty() && output().window().is_congested(); }

void Stage::run_task(std::unique_lock<std::mutex>& lock) { queue_.empty() ? finish(lock) : run_morsel(lock); }

Stage::Work Stage::take_morsel() {
  // One row may stand for any amount of work, so morsels start small, and shrink towards the end for balance.
  const uint64_t share = queued_rows_ / (uint64_t{4} * query_.workforce.threads);
  double rows = std::min(static_cast<double>(share) / 8, 64.0);
  if (last_morsel_ != 0) {
    rows = std::clamp<double>(share, shortest_morsel_seconds / seconds_per_row_,
                              longest_morsel_seconds / seconds_per_row_);
    rows = std::min(rows, 8.0 * static_cast<double>(last_morsel_));
  }
  Work& next = queue_.front();
  const Work morsel{next.batch, next.begin,
                    std::min(next.end, next.begin + static_cast<uint64_t>(std::max(rows, 1.0)))};
  queued_rows_ -= morsel.end - morsel.begin;
  next.begin = morsel.end;
  if (next.begin == next.end) queue_.pop_front();
  return morsel;
}

void Stage::run_morsel(std::unique_lock<std::mutex>& lock) {
  Work morsel = take_morsel();
  const uint64_t rows = morsel.end - morsel.begin;
  std::unique_ptr<Lane> lane;
  if (!idle_lanes_.empty()) {
    lane = std::move(idle_lanes_.back());
    idle_lanes_.pop_back();
  }
  // While rows keep coming, as many again are a fair guess.
  const uint64_t coming = queued_rows_ + (input_open_ ? done_rows_ : 0);
  const double remaining =
      done_rows_ == 0 ? 0 : code_seconds_ / static_cast<double>(done_rows_) * static_cast<double>(coming);
  ++active_;
  Lane::Outcome outcome;
  const bool goes_on = query_.crew.unlocked(lock, [&] {
    if (!lane) lane = std::make_unique<Lane>(*this);
    outcome = lane->run(query_.code->function(index_), morsel.batch.get(), morsel.begin, morsel.end);
    morsel.batch.reset();
    query_.code->note_progress(index_, outcome.code_seconds, remaining);
  });
  --active_;
  seconds_ += outcome.seconds;
  if (lane) idle_lanes_.push_back(std::move(lane));
  if (!goes_on) return;
  if (rows == 0) {
    add_source_rows(outcome.source_rows);
  } else {
    done_rows_ += rows;
    code_seconds_ += outcome.code_seconds;
    last_morsel_ = rows;
    seconds_per_row_ = std::max(outcome.seconds, 1e-8) / static_cast<double>(rows);
  }
  query_.crew.offer(*this);
}

void Stage::finish(std::unique_lock<std::mutex>& lock) {
  finishing_ = true;
  const bool goes_on = query_.crew.unlocked(lock, [&] {
    for (const auto& lane : idle_lanes_) {
      if (halted_ == 0) lane->finish();
    }
    idle_lanes_.clear();
  });
  // After an error no end is sent, so no rank can take a part for the whole.
  if (!goes_on) return;
  halted_ = 1;
  output().note_sender_done(shard_);
  for (Inbox* inbox : used_) inbox->note_user_done();
  query_.note_part_done();
}

}  // namespace asterism
