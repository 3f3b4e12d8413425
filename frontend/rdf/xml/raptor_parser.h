#pragma once

#include <array>
#include <cstdint>
#include <exception>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "frontend/rdf/document.h"
#include "frontend/rdf/reader.h"
#include "frontend/rdf/xml/raptor_library.h"

namespace asterism {

/// Parses one RDF/XML document with raptor2, which may open no file and no connection. While one of these lives,
/// making another waits. Its errors and warnings have only a line.
class RaptorParser {
 public:
  RaptorParser(const Document& document, const ReadOptions& options, StatementSink& sink, unsigned lane,
               WarningHandler warn);
  RaptorParser(const RaptorParser&) = delete;
  RaptorParser& operator=(const RaptorParser&) = delete;
  ~RaptorParser();

  /// Takes the document's next bytes, or none at its end.
  void feed(std::string_view bytes);

  /// After one, what is fed is ignored.
  const std::optional<Error>& fault() const { return fault_; }
  uint64_t statements() const { return statements_; }

 private:
  template <class Action>
  static void call_back(void* self, Action action);
  void start();
  void on_statement(const raptor_statement& triple);
  void on_namespace(raptor_namespace* space);
  void on_message(const raptor_log_message& message);
  unsigned char* name_blank(unsigned char* given);
  TermView convert(const raptor_term& term, std::string& scratch);
  std::string_view convert_iri(raptor_uri* uri, std::string& scratch);
  void complain(bool is_fault, const std::string& message);

  const Document& document_;
  const ReadOptions& options_;
  StatementSink& sink_;
  unsigned lane_;
  WarningHandler warn_;
  RaptorLibrary& raptor_ = RaptorLibrary::instance();
  std::unique_lock<std::timed_mutex> lock_;
  raptor_uri* base_ = nullptr;
  raptor_parser* parser_ = nullptr;
  std::array<std::string, 3> scratch_;
  std::string unmarked_;
  uint64_t statements_ = 0;
  uint64_t blanks_ = 0;
  bool warned_ = false;
  std::optional<Error> fault_;
  std::exception_ptr failure_;  ///< An exception must not pass through raptor2.
};

}  // namespace asterism
