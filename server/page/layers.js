// Arranges a small directed graph in layers, so that its edges lead forward wherever no cycle forbids it.

/**
 * @template Vertex
 * @param {Vertex[]} vertices Where there is a choice, earlier ones come first.
 * @param {{from: Vertex, to: Vertex}[]} edges
 * @returns {Vertex[][]}
 */
export function inLayers(vertices, edges) {
  const before = (/** @type {Vertex} */ vertex) => edges.filter(({to}) => to === vertex).map(({from}) => from);
  /** @type {Vertex[]} */
  const order = [];
  const seen = new Set();
  const visit = (/** @type {Vertex} */ vertex) => {
    if (seen.has(vertex)) return;
    seen.add(vertex);
    for (const {from, to} of [...edges].reverse()) if (from === vertex) visit(to);
    order.unshift(vertex);
  };
  [...vertices.filter(vertex => before(vertex).length === 0).reverse(), ...vertices].forEach(visit);

  // In this order only the edges that close a cycle lead back, and those are the ones from a vertex without a depth.
  /** @type {Map<Vertex, number>} */
  const depths = new Map();
  /** @type {Vertex[][]} */
  const layers = [];
  for (const vertex of order) {
    const depth = Math.max(-1, ...before(vertex).map(other => depths.get(other) ?? -1)) + 1;
    depths.set(vertex, depth);
    (layers[depth] = layers[depth] || []).push(vertex);
  }

  // Few edges cross if each vertex stands near the mean of those that lead to it.
  /** @type {Map<Vertex, number>} */
  const places = new Map();
  const pull = (/** @type {Vertex} */ vertex) => {
    const known = before(vertex).flatMap(other => places.get(other) ?? []);
    return known.reduce((sum, place) => sum + place, 0) / Math.max(known.length, 1);
  };
  for (const layer of layers) {
    layer.sort((left, right) => pull(left) - pull(right));
    layer.forEach((vertex, index) => places.set(vertex, index - (layer.length - 1) / 2));
  }
  return layers;
}
