#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "optimizer/optimizer.h"
#include "runtime/program/program.h"

namespace asterism {

/// Where a plan's node ended up.
struct NodeSite {
  std::optional<uint32_t> pipeline;
  std::optional<uint32_t> counter;     ///< Of its rows.
  std::vector<ChannelIndex> channels;  ///< Through which it ships.
};

/// The place of an argument among a program's constants.
struct ArgumentPlace {
  ConstantIndex constant = 0;
  uint32_t argument = 0;
};

using Derivation = std::function<std::vector<uint64_t>(const Store&, const Arguments&)>;

/// Words that follow from a query's arguments, such as the ids between which a range lies, and the binding through
/// which the code finds them.
struct DerivedWords {
  uint32_t pipeline = 0;
  uint32_t binding = 0;
  Derivation derive;
};

/// The code for all queries of one shape.
struct GeneratedQuery {
  Program program;  ///< It can run once `program_for` has filled in the arguments and the derived words.
  std::vector<ArgumentPlace> arguments;
  std::vector<DerivedWords> derived;
  std::string bitcode;
  std::map<const Plan*, NodeSite> sites;
};

struct GenerateOptions {
  bool count_rows = false;
  bool verify = false;
  bool prefers_layers = false;  ///< Reads a changed permutation in layers, however small it is.
};

/// What the code relies on is added to the facts.
GeneratedQuery generate(const QueryPlan& plan, const Store& store, Facts& facts, GenerateOptions options,
                        const StopSignal& stop);

Program program_for(const GeneratedQuery& generated, const Store& store, const Arguments& arguments);

inline std::variant<TermId, Term> program_constant(const Constant& constant) {
  if (constant.id == TermId::none) return *constant.term;
  return constant.id;
}

}  // namespace asterism
