#pragma once

#include <gtest/gtest.h>
#include <pthread.h>

#include <functional>
#include <future>

namespace asterism {

/// Runs the work on a thread with that much stack. Passes on what the work throws.
inline void run_with_stack_of(size_t bytes, const std::function<void()>& work) {
  std::packaged_task<void()> task(work);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, bytes);
  const auto run = [](void* pending) -> void* {
    (*static_cast<std::packaged_task<void()>*>(pending))();
    return nullptr;
  };
  pthread_t thread{};
  ASSERT_EQ(pthread_create(&thread, &attributes, run, &task), 0);
  pthread_attr_destroy(&attributes);
  pthread_join(thread, nullptr);
  task.get_future().get();
}

}  // namespace asterism
