#include "tests/optimizer/expectations.h"

#include <map>
#include <sstream>
#include <stdexcept>

namespace asterism {
namespace {

template <class Value>
Value named_value(const std::string& name, const std::map<std::string, Value>& values) {
  if (!values.contains(name)) throw std::invalid_argument("no setting has the value " + name);
  return values.at(name);
}

void apply_setting(const std::string& name, const std::string& value, CaseSettings& settings) {
  using Join = PlanOptions::Join;
  using Reach = PlanOptions::Reach;
  using Search = PlanOptions::Search;
  PlanOptions& plan = settings.options.plan;
  if (name == "shards") {
    settings.deployment.shards = std::stoul(value);
  } else if (name == "partitioner") {
    settings.deployment.partitioner =
        named_value<Partitioner>(value, {{"hash", Partitioner::hash}, {"metis", Partitioner::metis}});
  } else if (name == "join") {
    plan.join = named_value<Join>(value, {{"merge", Join::merge}, {"hash", Join::hash}});
  } else if (name == "reach") {
    plan.reach = named_value<Reach>(value, {{"forward", Reach::forward},
                                            {"backward", Reach::backward},
                                            {"test", Reach::test},
                                            {"match", Reach::match},
                                            {"search", Reach::search}});
  } else if (name == "search") {
    plan.search = named_value<Search>(
        value, {{"greedy", Search::greedy}, {"exhaustive", Search::exhaustive}, {"eager", Search::eager}});
  } else if (name == "graph") {
    settings.options.union_default_graph = named_value<bool>(value, {{"union", true}});
  } else {
    throw std::invalid_argument("there is no setting " + name);
  }
}

}  // namespace

CaseSettings read_settings(const std::string& words) {
  CaseSettings settings;
  std::istringstream in(words);
  for (std::string word; in >> word;) {
    const size_t equals = word.find('=');
    apply_setting(word.substr(0, equals), word.substr(equals + 1), settings);
  }
  return settings;
}

std::string without_figures(const std::string& plan) {
  std::string text;
  std::istringstream in(plan);
  for (std::string line; std::getline(in, line);) text += line.substr(0, line.rfind("  [estimated ")) + "\n";
  return text;
}

std::optional<std::string> unmet_expectation(const std::string& expected_lines, const std::string& ir) {
  if (expected_lines.find_first_not_of(" \n") == std::string::npos) return "the section expects nothing";
  std::istringstream in(expected_lines);
  size_t done = 0;
  for (std::string line; std::getline(in >> std::ws, line);) {
    if (line.starts_with('!')) {
      const std::string part = line.substr(line.find_first_not_of("! "));
      if (ir.find(part) != std::string::npos) return "the IR has " + part;
      continue;
    }
    const size_t found = ir.find(line, done);
    if (found == std::string::npos) {
      return (ir.find(line) == std::string::npos ? "the IR lacks " : "the IR has this only too early: ") + line;
    }
    done = ir.find('\n', found);
  }
  return std::nullopt;
}

}  // namespace asterism
