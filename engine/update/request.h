#pragma once

#include "engine/query/planning.h"
#include "engine/update/appending.h"
#include "frontend/sparql/update.h"

namespace asterism {

/// One request of SPARQL Update.
class UpdateRequest {
 public:
  /// Keeps a reference to the options. Throws if the text is bad, or does not go with them.
  UpdateRequest(std::string_view text, const UpdateOptions& options);

  /// Runs the operations one after the other, each on what the one before it has left.
  Draft run(Version::Pointer version, Watchdog::Watch& watch) const;

 private:
  void use_graphs_of_options();
  void check_parameters() const;

  const UpdateOptions& options_;
  Stack stack_;
  Update update_;
};

}  // namespace asterism
