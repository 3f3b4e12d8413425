#pragma once

#include <string>
#include <vector>

#include "cli/command.h"

namespace asterism::cli {

Argument store_argument(std::string& store, std::string help = "The store's folder");
Argument index_path_option(std::vector<std::string>& paths);

/// The data that a command names, and the options that apply wherever RDF is read.
class DataOptions {
 public:
  /// Adds the operand FILE... and the options.
  void declare_files(Syntax& syntax);
  /// Adds the operand SOURCE..., which is one store or RDF files, and the options.
  /// `allowed` is what the command's own --allow-service fills in.
  void declare_source(Syntax& syntax, const AllowedServices& allowed);

  /// These show progress and warnings, and stop on Ctrl-C.
  void load(const Invocation& invocation, const std::string& store, bool replace) const;
  void append(const Invocation& invocation, const std::string& store) const;
  Database open(const Invocation& invocation, bool claims_store = false) const;

  /// Throws a usage error if the source cannot be right. open() does so too.
  void check_source() const;
  bool names_store() const;
  bool reads_standard_input() const;
  /// Empty without `--base`.
  const std::string& base() const { return options_.base; }

 private:
  void declare(Syntax& syntax, const std::string& operand, const std::string& help);
  std::vector<RdfSource> sources() const;
  /// Throws if one is a store.
  std::vector<RdfSource> files() const;

  std::vector<std::string> paths_;
  std::vector<std::string> named_;
  LoadOptions options_;
  const AllowedServices* allowed_services_ = &options_.allowed_services;
  std::string option_for_files_;     ///< One that was given and means nothing to a store.
  std::string option_for_building_;  ///< One of those that is not about reading.
};

}  // namespace asterism::cli
