#pragma once

#include <mutex>

#include <raptor2.h>

namespace asterism {

/// The functions of raptor2 that we use. It is loaded on first use, as the forty libraries that it needs would slow
/// every start of the program.
class RaptorLibrary {
 public:
  /// Throws if the library is not installed.
  static RaptorLibrary& instance();

 private:
  /// Takes the type of the member that it initializes.
  struct Symbol {
    void* address;
    template <class Function>
    operator Function*() const {
      return reinterpret_cast<Function*>(address);
    }
  };

  RaptorLibrary();
  static void* load();
  Symbol find(const char* name) const;

  void* handle_ = load();

 public:
  decltype(&raptor_alloc_memory) alloc_memory = find("raptor_alloc_memory");
  decltype(&raptor_world_set_log_handler) set_log_handler = find("raptor_world_set_log_handler");
  decltype(&raptor_world_set_generate_bnodeid_handler) set_blank_handler =
      find("raptor_world_set_generate_bnodeid_handler");
  decltype(&raptor_new_uri) new_uri = find("raptor_new_uri");
  decltype(&raptor_free_uri) free_uri = find("raptor_free_uri");
  decltype(&raptor_uri_as_counted_string) uri_text = find("raptor_uri_as_counted_string");
  decltype(&raptor_namespace_get_prefix) namespace_prefix = find("raptor_namespace_get_prefix");
  decltype(&raptor_namespace_get_uri) namespace_uri = find("raptor_namespace_get_uri");
  decltype(&raptor_new_parser) new_parser = find("raptor_new_parser");
  decltype(&raptor_free_parser) free_parser = find("raptor_free_parser");
  decltype(&raptor_parser_set_option) set_option = find("raptor_parser_set_option");
  decltype(&raptor_parser_set_statement_handler) set_statement_handler = find("raptor_parser_set_statement_handler");
  decltype(&raptor_parser_set_namespace_handler) set_namespace_handler = find("raptor_parser_set_namespace_handler");
  decltype(&raptor_parser_parse_start) parse_start = find("raptor_parser_parse_start");
  decltype(&raptor_parser_parse_chunk) parse_chunk = find("raptor_parser_parse_chunk");
  decltype(&raptor_parser_get_locator) get_locator = find("raptor_parser_get_locator");

  /// The process has one, which is never freed: that would shut libxml2 down for its other users too.
  raptor_world* world = nullptr;
  /// Held while the world is in use, as it is not safe for threads.
  std::timed_mutex mutex;
};

}  // namespace asterism
