#include "index/reach_figures.h"

namespace asterism {
namespace {

void add_direction_figures(DirectionFigures& sum, const DirectionFigures& figures) {
  sum.sets += figures.sets;
  sum.components += figures.components;
  sum.dag_edges += figures.dag_edges;
  sum.ranges += figures.ranges;
  sum.unlabelled += figures.unlabelled;
  sum.sources += figures.sources;
  sum.pairs += figures.pairs;
  sum.source_ranges += figures.source_ranges;
}

}  // namespace

ReachFigures& operator+=(ReachFigures& sum, const ReachFigures& figures) {
  sum.vertices += figures.vertices;
  sum.cyclic_vertices += figures.cyclic_vertices;
  sum.cut_edges += figures.cut_edges;
  sum.in_boundaries += figures.in_boundaries;
  sum.out_boundaries += figures.out_boundaries;
  sum.compound_vertices += figures.compound_vertices;
  sum.compound_edges += figures.compound_edges;
  sum.bytes += figures.bytes;
  add_direction_figures(sum.forward, figures.forward);
  add_direction_figures(sum.backward, figures.backward);
  return sum;
}

}  // namespace asterism
