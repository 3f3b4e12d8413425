#pragma once

#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <unordered_map>

#include "server/http/connection.h"

namespace asterism::http {

/// Knows every open connection, and raises the signal of one whose client has gone. That costs a request nothing.
class ConnectionWatch {
 public:
  /// Keeps a connection watched.
  class Entry {
   public:
    Entry(ConnectionWatch& watch, Connection& connection);
    Entry(const Entry&) = delete;
    Entry& operator=(const Entry&) = delete;
    ~Entry();

   private:
    ConnectionWatch& watch_;
    uint64_t key_;
  };

  ConnectionWatch();

  void run_until(const StopSignal& stop);
  /// Ends the connections that wait for a request, and cancels the others unless they end by themselves in time.
  void drain(double seconds);

 private:
  Descriptor events_;
  std::mutex mutex_;
  std::condition_variable emptied_;
  /// Keys are never used again, unlike descriptors, so a late event cannot hit another client.
  std::unordered_map<uint64_t, Connection*> connections_;
  uint64_t last_key_ = 0;
  bool draining_ = false;
};

}  // namespace asterism::http
