#include "frontend/ample_stack.h"

#include <pthread.h>
#include <sys/mman.h>
#include <ucontext.h>

#include <array>
#include <atomic>
#include <cstdint>
#include <exception>

// They exist only under AddressSanitizer, which must know the stack that an exception unwinds.
// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming)
extern "C" {
[[gnu::weak, gnu::visibility("default")]] void __sanitizer_start_switch_fiber(void**, const void*, size_t);
[[gnu::weak, gnu::visibility("default")]] void __sanitizer_finish_switch_fiber(void*, const void**, size_t*);
}
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming)

namespace asterism {
namespace {

constexpr size_t ample_stack_bytes = size_t{6} << 20;
/// Enough that a call from a sink finds it still ample. Only the pages that are touched take memory.
constexpr size_t spare_stack_bytes = size_t{16} << 20;
constexpr size_t stack_guard_bytes = size_t{1} << 20;

struct StackExtent {
  const void* bottom = nullptr;
  size_t size = 0;
};

/// Empty if the system does not tell.
StackExtent stack_of_this_thread() {
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return {};
  void* bottom = nullptr;
  size_t size = 0;
  pthread_attr_getstack(&attributes, &bottom, &size);
  pthread_attr_destroy(&attributes);
  return {bottom, size};
}

StackExtent& stack_in_use() {
  thread_local StackExtent extent = stack_of_this_thread();
  return extent;
}

/// Mapping a stack for each call would take longer than a short query. There is no lock, which a fork could leave held.
std::array<std::atomic<char*>, 32> idle_stacks;

/// The start of a mapping whose lowest part is a guard, or null.
char* take_stack() {
  for (std::atomic<char*>& idle : idle_stacks) {
    if (char* const stack = idle.exchange(nullptr)) return stack;
  }
  void* const pages = mmap(nullptr, spare_stack_bytes, PROT_READ | PROT_WRITE,
                           MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
  if (pages == MAP_FAILED) return nullptr;
  mprotect(pages, stack_guard_bytes, PROT_NONE);
  madvise(pages, spare_stack_bytes, MADV_NOHUGEPAGE);
  return static_cast<char*>(pages);
}

void give_stack_back(char* stack) {
  for (std::atomic<char*>& idle : idle_stacks) {
    if (char* none = nullptr; idle.compare_exchange_strong(none, stack)) return;
  }
  munmap(stack, spare_stack_bytes);
}

struct MovedCall {
  const std::function<void()>& work;
  std::exception_ptr failure;
};

/// makecontext cannot pass a pointer.
thread_local MovedCall* starting_call = nullptr;

/// The outermost frame of a spare stack, which no exception may leave.
void run_starting_call() {
  MovedCall& call = *starting_call;
  StackExtent callers;
  if (__sanitizer_finish_switch_fiber != nullptr)
    __sanitizer_finish_switch_fiber(nullptr, &callers.bottom, &callers.size);
  try {
    call.work();
  } catch (...) {
    call.failure = std::current_exception();
  }
  if (__sanitizer_start_switch_fiber != nullptr) __sanitizer_start_switch_fiber(nullptr, callers.bottom, callers.size);
}

}  // namespace

bool has_ample_stack() {
  const StackExtent& stack = stack_in_use();
  // On a stack of unknown size, as that of a caller's coroutine, the frame lies outside the extent.
  const uintptr_t left =
      reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) - reinterpret_cast<uintptr_t>(stack.bottom);
  return left >= ample_stack_bytes && left < stack.size;
}

void run_on_spare_stack(const std::function<void()>& work) {
  ucontext_t caller{};
  ucontext_t callee{};
  getcontext(&callee);
  char* const pages = take_stack();
  if (pages == nullptr) return work();
  callee.uc_stack = {.ss_sp = pages + stack_guard_bytes, .ss_size = spare_stack_bytes - stack_guard_bytes};
  callee.uc_link = &caller;
  makecontext(&callee, run_starting_call, 0);

  MovedCall call{work};
  const StackExtent spare{callee.uc_stack.ss_sp, callee.uc_stack.ss_size};
  const StackExtent own = std::exchange(stack_in_use(), spare);
  void* sanitizer_state = nullptr;
  starting_call = &call;
  if (__sanitizer_start_switch_fiber != nullptr)
    __sanitizer_start_switch_fiber(&sanitizer_state, spare.bottom, spare.size);
  swapcontext(&caller, &callee);
  if (__sanitizer_finish_switch_fiber != nullptr) __sanitizer_finish_switch_fiber(sanitizer_state, nullptr, nullptr);
  starting_call = nullptr;
  stack_in_use() = own;
  give_stack_back(pages);
  if (call.failure) std::rethrow_exception(call.failure);
}

}  // namespace asterism
