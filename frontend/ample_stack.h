#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <type_traits>
#include <utility>

// Parsers, planners and destructors recurse over their input, and the limits on nesting suit the usual stack of 8 MiB.
// A library's caller may have far less, and so has every new thread under a low `ulimit -s`. Each way into the engine,
// and each of its threads, therefore goes through `with_ample_stack`.
namespace asterism {

bool has_ample_stack();

/// Moves to a spare stack for the time of the work. The thread stays the same, with its id and its thread-local state.
/// Passes on what the work throws. If the system has no memory for a stack, the work runs on the present one.
void run_on_spare_stack(const std::function<void()>& work);

/// Returns what the work returns. On a usual stack this is a plain call.
template <class Work>
std::invoke_result_t<const Work&> with_ample_stack(const Work& work) {
  using Result = std::invoke_result_t<const Work&>;
  if (has_ample_stack()) return work();
  if constexpr (std::is_void_v<Result>) {
    run_on_spare_stack(std::cref(work));
  } else {
    std::optional<Result> result;
    run_on_spare_stack([&] { result.emplace(work()); });
    return std::move(*result);
  }
}

/// Shares a tree whose last owner, on whatever thread, destroys it with an ample stack.
template <class Tree>
std::shared_ptr<Tree> share_deep_tree(Tree tree) {
  return {new Tree(std::move(tree)), [](const Tree* shared) { with_ample_stack([shared] { delete shared; }); }};
}

}  // namespace asterism
