#include "cli/updating.h"

#include <fmt/format.h>

#include "cli/io/figures.h"
#include "cli/io/signals.h"

namespace asterism::cli {

OpenOptions open_options(Messages& messages) {
  return {.stop = &interruption(), .on_notice = [&messages](std::string_view notice) { messages.report(notice); }};
}

void run_update(const Database& database, const std::string& text, const QueryOptions& options, Messages& messages) {
  const UpdateReport report = database.update(text, {.query = options, .loads_files = true});
  messages.note(fmt::format("Inserted {} and deleted {}", counted(report.inserted, "triple"), grouped(report.deleted)));
}

}  // namespace asterism::cli
