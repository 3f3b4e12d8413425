#include "frontend/rdf/jsonld/context/remote_contexts.h"

#include <algorithm>
#include <ranges>
#include <utility>

#include <fmt/core.h>

#include "frontend/rdf/chunk_output.h"
#include "frontend/rdf/quoted_excerpt.h"
#include "frontend/rdf/read_limits.h"
#include "frontend/text/streams/decompress.h"
#include "frontend/text/streams/file_stream.h"
#include "frontend/text/streams/transcode.h"

namespace asterism::jsonld {
namespace {

std::string read_context_text(InputStream bytes) {
  InputStream input = as_utf8(decompressed(std::move(bytes)));
  std::string text;
  for (size_t size = size_t{16} << 10; input.fill(text, text.size(), size);) {
    if (size > rdf_limits::remote_context_bytes) break;
    size = std::min(2 * size, rdf_limits::remote_context_bytes + 1);
  }
  return text;
}

std::string quoted_iri(const std::string& iri) { return quoted_excerpt(iri, 2000); }

}  // namespace

const RemoteContext& RemoteContexts::get(const std::string& iri) {
  const std::lock_guard lock(mutex_);
  const auto [entry, is_new] = outcomes_.try_emplace(iri);
  Outcome& outcome = entry->second;
  try {
    if (is_new) outcome.context = load(iri);
  } catch (...) {
    outcome.failure = std::current_exception();
  }
  if (outcome.failure) std::rethrow_exception(outcome.failure);
  return *outcome.context;
}

FetchedDocument RemoteContexts::retrieve(const std::string& iri) const {
  try {
    for (const ContextFile& file : std::views::reverse(options_.contexts)) {
      if (file.iri != iri) continue;
      const auto check_stop = [this](size_t /*size*/) {
        if (options_.stop != nullptr) options_.stop->check();
      };
      return {.iri = iri, .body = read_context_text(open_file_stream(file.path, check_stop))};
    }
    if (auto fetched = options_.fetch_context ? options_.fetch_context(iri) : std::nullopt) {
      fetched->body = read_context_text(InputStream(iri, std::move(fetched->body)));
      return std::move(*fetched);
    }
  } catch (const Error& error) {
    throw Error(error.kind(), fmt::format("loading remote context failed: {}: {}", quoted_iri(iri), error.describe()));
  }
  throw Error(
      ErrorKind::bad_input,
      fmt::format("loading remote context failed: {} is not at hand; give a copy of it with --context IRI=FILE, "
                  "or let it be fetched with --allow-service",
                  quoted_iri(iri)));
}

std::unique_ptr<RemoteContext> RemoteContexts::load(const std::string& iri) {
  if (outcomes_.size() > rdf_limits::remote_contexts) {
    throw Error(ErrorKind::limit,
                fmt::format("more remote contexts are named than the limit of {}", rdf_limits::remote_contexts));
  }
  FetchedDocument document = retrieve(iri);
  bytes_ += document.body.size();
  if (bytes_ > rdf_limits::remote_context_bytes) {
    throw Error(ErrorKind::limit, fmt::format("with {}, the remote contexts are longer than the limit of {} MiB",
                                              quoted_iri(iri), rdf_limits::remote_context_bytes >> 20));
  }
  auto remote = std::make_unique<RemoteContext>();
  remote->url = document.iri.empty() ? iri : document.iri;
  remote->text = std::move(document.body);
  const auto refuse = [&](ErrorKind kind, std::string_view why) {
    return Error(kind, fmt::format("invalid remote context: {} {}", quoted_iri(iri), why));
  };
  if (const size_t first = remote->text.find_first_not_of(" \t\r\n");
      first != std::string::npos && remote->text[first] == '<') {
    throw refuse(ErrorKind::bad_input, "is HTML or XML, not JSON; give the context itself with --context IRI=FILE");
  }
  try {
    remote->context = remote->parser.parse(remote->text).find("@context");
  } catch (const SyntaxFault& fault) {
    const TextLocation at = TextCursor(remote->text).locate(fault.place);
    throw refuse(fault.kind, fmt::format("at its line {}, column {}: {}", at.line, at.column, fault.what()));
  }
  if (remote->context == nullptr) throw refuse(ErrorKind::bad_input, "is not an object with a @context");
  return remote;
}

}  // namespace asterism::jsonld
