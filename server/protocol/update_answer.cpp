#include "server/protocol/update_answer.h"

#include <fmt/format.h>

#include "frontend/rdf/ntriples_writer.h"
#include "frontend/text/escape.h"

namespace asterism::protocol {
namespace {

std::string listed_triple(const UpdateReport::Triple& triple) {
  std::string json = fmt::format("{{\"inserted\":{}", triple.is_inserted);
  const auto add = [&](std::string_view name, const Term& term) {
    std::string written;
    append_ntriples(written, term.view());
    append_quoted(json.append(fmt::format(",\"{}\":", name)), written);
  };
  add("subject", triple.subject);
  add("predicate", triple.predicate);
  add("object", triple.object);
  if (triple.graph) add("graph", *triple.graph);
  return json + "}";
}

}  // namespace

std::string update_answer(const UpdateReport& report, const std::vector<std::string>& warnings) {
  std::string listed;
  for (const UpdateReport::Triple& triple : report.listed)
    listed.append(listed.empty() ? "" : ",").append(listed_triple(triple));
  std::string warned;
  for (const std::string& warning : warnings) append_quoted(warned.append(warned.empty() ? "" : ","), warning);
  return fmt::format("{{\"inserted\":{},\"deleted\":{},\"listed\":[{}],\"warnings\":[{}]}}\n", report.inserted,
                     report.deleted, listed, warned);
}

}  // namespace asterism::protocol
