#include "codegen/jit/code_cache.h"

#include <algorithm>
#include <future>

namespace asterism::codegen {
namespace {

constexpr size_t most_cached_modules = 256;
constexpr size_t most_cached_bitcode = size_t{32} << 20;
/// LLVM cannot be interrupted, so a module that may take it over some 50 ms goes to another thread.
constexpr size_t most_fast_bytes_in_place = 128000;
constexpr size_t most_optimized_bytes_in_place = 12000;

}  // namespace

std::shared_ptr<TieredCode> CodeCache::find(const std::string& bitcode, Tiering tiering) {
  const std::lock_guard lock(mutex_);
  const auto found = std::ranges::find_if(
      modules_, [&](const auto& code) { return code->tiering() == tiering && code->bitcode() == bitcode; });
  if (found == modules_.end()) return nullptr;
  modules_.splice(modules_.begin(), modules_, found);
  modules_.front()->note_reuse();
  return modules_.front();
}

std::shared_ptr<TieredCode> CodeCache::compile(std::string bitcode, const std::vector<Pipeline>& pipelines,
                                               Tiering tiering, const StopSignal& stop) {
  std::unique_lock lock(mutex_);
  if (!linker_) linker_.emplace();
  lock.unlock();
  auto code =
      std::make_shared<TieredCode>(std::move(bitcode), pipelines, tiering, *linker_, pool_, unhurried_turn_, stop);
  lock.lock();
  modules_.push_front(code);
  bytes_ += code->bitcode().size();
  while (modules_.size() > most_cached_modules || bytes_ > most_cached_bitcode) {
    bytes_ -= modules_.back()->bitcode().size();
    modules_.pop_back();
  }
  return code;
}

CodeCache::Found CodeCache::get(const std::string& bitcode, const std::vector<Pipeline>& pipelines, Tiering tiering,
                                const StopSignal& stop) {
  if (auto code = find(bitcode, tiering)) return {std::move(code), true};
  if (bitcode.size() <= (tiering == Tiering::optimized ? most_optimized_bytes_in_place : most_fast_bytes_in_place)) {
    return {compile(bitcode, pipelines, tiering, stop)};
  }
  constexpr std::chrono::milliseconds between_checks(10);
  while (!long_compilations_.try_acquire_for(between_checks)) stop.check();
  std::shared_ptr<void> slot(nullptr, [this](void*) { long_compilations_.release(); });
  if (auto code = find(bitcode, tiering)) return {std::move(code), true};
  const auto abandoned = std::make_shared<StopSignal>();
  const auto task = std::make_shared<std::packaged_task<std::shared_ptr<TieredCode>()>>(
      [this, bitcode, pipelines, tiering, abandoned] { return compile(bitcode, pipelines, tiering, *abandoned); });
  auto result = task->get_future();
  pool_.run([task, slot = std::move(slot)] { (*task)(); });
  while (result.wait_for(between_checks) != std::future_status::ready) {
    if (!stop.raised()) continue;
    abandoned->raise();
    stop.check();
  }
  return {result.get()};
}

}  // namespace asterism::codegen
