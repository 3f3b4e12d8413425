#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>

// What the operating system grants this process.
namespace asterism {

/// Each takes the limits of the process's cgroups into account, as the folders proc and sys of `root` state them.
unsigned usable_cores(const std::filesystem::path& root = "/");
uint64_t usable_memory(const std::filesystem::path& root = "/");

std::string host_name();

/// Runs the work on a stack that holds the recursion over any query within the limits. Passes on what it throws.
void run_on_deep_stack(const std::function<void()>& work);

}  // namespace asterism
