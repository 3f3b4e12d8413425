#include "bench/measure/loops.h"

#include <algorithm>
#include <string>
#include <vector>

#include "bench/measure/index_reader.h"
#include "bench/measure/row_buffer.h"
#include "frontend/vocabulary.h"
#include "runtime/values/value.h"

namespace asterism::bench {
namespace {

std::string ub(std::string_view name) {
  return "http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#" + std::string(name);
}

bool contains(Ids ids, uint32_t id) {
  return std::ranges::any_of(ids.all(), [id](uint32_t other) { return other == id; });
}

void require_labels(const Closure& closure) {
  if (!closure.is_labelled()) throw Error(ErrorKind::usage, "the hand-written loops need a label on every component");
}

/// `?x p+ ?y`, component by component, in the direction that has fewer ranges.
void whole_closure(const IndexReader& index, std::string_view property, ResultSink& sink) {
  const Closure forward = index.closure(property, Direction::forward);
  const Closure backward = index.closure(property, Direction::backward);
  const bool reverse =
      backward.is_labelled() && (!forward.is_labelled() || backward.range_count() < forward.range_count());
  const Closure closure = reverse ? backward : forward;
  require_labels(closure);

  RowBuffer<2> out(sink, {reverse ? "y" : "x", reverse ? "x" : "y"});
  for (uint32_t component = 0; component < closure.component_count(); ++component) {
    const auto label = closure.label(component);
    // The last range ends with the component itself, which `+` reaches only on a cycle.
    const ComponentRange last{label.back().begin, component + closure.is_cyclic(component)};
    if (label.size() == 1 && last.begin == last.end) continue;
    for (const uint32_t source : closure.members({component, component + 1}).all()) {
      for (const ComponentRange range : label.first(label.size() - 1)) out.add({source}, closure.members(range));
      out.add({source}, closure.members(last));
    }
  }
  out.finish();
}

/// L3: gathers each university's research groups once, and pairs them.
void group_pairs(const IndexReader& index, ResultSink& sink) {
  const Closure below = index.closure(ub("subOrganizationOf"), Direction::backward);
  require_labels(below);
  const Adjacency types = index.objects(vocabulary::rdf_type);
  const uint32_t research_group = index.id(ub("ResearchGroup"));
  const Ids universities = index.subjects(vocabulary::rdf_type)[index.id(ub("University"))];

  RowBuffer<3> out(sink, {"y", "r1", "r2"});
  std::vector<uint32_t> groups;
  const auto gather = [&](auto parts) {
    for (const uint32_t part : parts) {
      if (contains(types[part], research_group)) groups.push_back(part);
    }
  };
  for (const uint32_t university : universities.all()) {
    groups.clear();
    if (const uint32_t component = below.component_of(university); component == no_component) {
      gather(std::array{university});
    } else {
      for (const ComponentRange range : below.label(component)) gather(below.members(range).all());
    }
    for (const uint32_t group : groups) out.add({university, group}, std::span(groups));
  }
  out.finish();
}

/// L5: from each full professor to the advisees, whose courses are compared with the professor's.
void advisor_triangles(const IndexReader& index, ResultSink& sink) {
  const Adjacency advisees = index.subjects(ub("advisor"));
  const Adjacency teaches = index.objects(ub("teacherOf"));
  const Adjacency takes = index.objects(ub("takesCourse"));
  const Adjacency types = index.objects(vocabulary::rdf_type);
  const uint32_t undergraduate = index.id(ub("UndergraduateStudent"));
  const Ids professors = index.subjects(vocabulary::rdf_type)[index.id(ub("FullProfessor"))];

  RowBuffer<3> out(sink, {"x", "y", "z"});
  for (const uint32_t professor : professors.all()) {
    const Ids taught = teaches[professor];
    for (const uint32_t student : advisees[professor].all()) {
      if (!contains(types[student], undergraduate)) continue;
      for (const uint32_t course : takes[student].all()) {
        // The lists are a few ids long and seldom meet, so comparing all pairs mispredicts less than merging.
        bool found = false;
        for (const uint32_t other : taught.all()) found |= other == course;
        if (found) out.add({student, professor}, std::array{course});
      }
    }
  }
  out.finish();
}

/// The cell that a query has for that integer.
uint64_t cell_of(uint64_t number, const Dictionary& dictionary) {
  const auto id = dictionary.find({TermKind::literal, std::to_string(number), vocabulary::xsd_integer});
  return id ? static_cast<uint64_t>(*id) : integer_tag | number;
}

/// The distance to one vertex from each that reaches it: a breadth-first search with a bit for each id.
void distances_to(const IndexReader& index, std::string_view property, std::string_view target, ResultSink& sink) {
  const Adjacency predecessors = index.subjects(property);
  std::vector<uint64_t> seen(index.dictionary().size() / 64 + 1);
  std::vector<uint32_t> queue{index.id(target)};
  RowBuffer<2> out(sink, {"n", "x"});
  for (size_t next = 0, distance = 1; next < queue.size(); ++distance) {
    const size_t level_end = queue.size();
    for (; next < level_end; ++next) {
      for (const uint32_t vertex : predecessors[queue[next]].all()) {
        const uint64_t bit = uint64_t{1} << (vertex % 64);
        if ((seen[vertex / 64] & bit) != 0) continue;
        seen[vertex / 64] |= bit;
        queue.push_back(vertex);
      }
    }
    out.add({cell_of(distance, index.dictionary())}, std::span(queue).subspan(level_end));
  }
  out.finish();
}

}  // namespace

void run_loop(std::string_view query, const Store& store, ResultSink& sink) {
  const IndexReader index(store);
  if (query == "W1") return whole_closure(index, "http://example.org/wordnet/hypernym", sink);
  if (query == "P1") return whole_closure(index, "http://example.org/debian/depends", sink);
  if (query == "L3") return group_pairs(index, sink);
  if (query == "L5") return advisor_triangles(index, sink);
  if (const size_t bar = query.find('|'); bar != std::string_view::npos)
    return distances_to(index, query.substr(0, bar), query.substr(bar + 1), sink);
  throw Error(ErrorKind::usage, "there is no hand-written loop for " + std::string(query));
}

}  // namespace asterism::bench
