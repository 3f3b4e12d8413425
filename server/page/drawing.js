// A result as nodes and edges.
import {element, notice, shape} from './dom.js';
import {counted} from './figures.js';
import {inLayers} from './layers.js';

const mostNodes = 80;
const mostEdges = 200;
const longestText = 30;
// In pixels.
const characterWidth = 7.3;
const nodeHeight = 26;
const margin = 40;

/**
 * @typedef {{from: string, to: string, text: string}} Edge Its ends are terms.
 * @typedef {{x: number, y: number}} Point
 * @typedef {Point & {term: string, text: string, width: number, layer: number}} Box At its centre.
 */

/** @param {string} text */
function shortened(text) {
  const characters = Array.from(text);
  return characters.length > longestText ? `${characters.slice(0, longestText - 1).join('')}…` : text;
}

/**
 * Edges between the same two nodes become one, with all their texts.
 * @param {Edge[]} edges
 * @returns {Edge[]}
 */
function merged(edges) {
  /** @type {Map<string, {from: string, to: string, texts: Set<string>}>} */
  const byEnds = new Map();
  for (const {from, to, text} of edges) {
    const known = byEnds.get(`${from}\t${to}`) || {from, to, texts: new Set()};
    byEnds.set(`${from}\t${to}`, {...known, texts: known.texts.add(text)});
  }
  return Array.from(byEnds.values(), ({from, to, texts}) => ({from, to, text: Array.from(texts).join(', ')}));
}

/**
 * Gives each box its place, and returns the size of all.
 * @param {Box[][]} layers
 * @param {boolean} downwards
 * @param {number} textWidth The most that an edge's text needs.
 * @returns {Point}
 */
function place(layers, downwards, textWidth) {
  const widest = (/** @type {Box[]} */ boxes) => Math.max(...boxes.map(box => box.width));
  const spacing = downwards ? Math.max(widest(layers.flat()), textWidth) + 24 : nodeHeight + 14;
  const across = spacing * Math.max(...layers.map(layer => layer.length)) + 2 * margin;
  const gap = downwards ? 48 : textWidth + 70;
  let along = margin / 2;
  layers.forEach((layer, depth) => {
    const thickness = downwards ? nodeHeight : widest(layer);
    layer.forEach((box, index) => {
      const offset = across / 2 + (index - (layer.length - 1) / 2) * spacing;
      const centre = downwards ? {x: offset, y: along + thickness / 2} : {x: along + box.width / 2, y: offset};
      Object.assign(box, {layer: depth}, centre);
    });
    along += thickness + gap;
  });
  along += margin / 2 - gap;
  return downwards ? {x: across + 2 * margin, y: along} : {x: along, y: across};
}

/**
 * The four points of a Bézier curve. An edge to the next layer is direct, and any other goes round the boxes between.
 * @param {Box} from
 * @param {Box} to
 * @param {boolean} downwards
 * @returns {Point[]}
 */
function curve(from, to, downwards) {
  const moved = (/** @type {Point} */ point, along = 0, across = 0) =>
      ({x: point.x + (downwards ? across : along), y: point.y + (downwards ? along : across)});
  const halfLength = (/** @type {Box} */ box) => (downwards ? nodeHeight : box.width) / 2;
  const halfBreadth = (/** @type {Box} */ box) => (downwards ? box.width : nodeHeight) / 2;
  if (to.layer === from.layer + 1) {
    const [start, end] = [moved(from, halfLength(from)), moved(to, -halfLength(to))];
    const half = (downwards ? end.y - start.y : end.x - start.x) / 2;
    return [start, moved(start, half), moved(end, -half), end];
  }
  const side = to.layer > from.layer ? 1 : -1;
  const apart = from === to ? 8 : 0;
  const [start, end] = [moved(from, -apart, side * halfBreadth(from)), moved(to, apart, side * halfBreadth(to))];
  return [start, moved(start, -2 * apart, side * margin), moved(end, 2 * apart, side * margin), end];
}

/**
 * @param {Edge} edge
 * @param {Point[]} points
 */
function drawnEdge(edge, points) {
  const [start, ...rest] = points.map(({x, y}) => `${x},${y}`);
  const line = shape('path', {'d': `M${start} C${rest.join(' ')}`, 'marker-end': 'url(#arrow)'});
  // The weights give the curve's point at three fifths of its way, where the edges of one node have parted.
  const weights = [0.064, 0.288, 0.432, 0.216];
  const at = (/** @type {'x' | 'y'} */ axis) =>
      weights.reduce((sum, weight, index) => sum + weight * points[index][axis], 0);
  const text = shape('text', {x: at('x'), y: at('y')}, [shortened(edge.text)]);
  return shape('g', {class: 'edge'}, [shape('title', {}, [edge.text]), line, text]);
}

/** @param {Box} box */
function drawnNode({x, y, width, term, text}) {
  const isLiteral = !/^(<|_:)/.test(term);
  return shape('g', {class: isLiteral ? 'node value' : 'node'}, [
    shape('title', {}, [term]),
    shape('rect', {x: x - width / 2, y: y - nodeHeight / 2, width, height: nodeHeight, rx: isLiteral ? 3 : 13}),
    shape('text', {x, y}, [text]),
  ]);
}

/**
 * @param {Edge[]} listed
 * @param {boolean} complete Whether those are all of the result's.
 * @param {(terms: string[]) => Promise<string[]>} textsOf Gives the nodes their texts.
 */
export async function drawing(listed, complete, textsOf) {
  const edges = merged(listed);
  const terms = Array.from(new Set(edges.flatMap(({from, to}) => [from, to])));
  if (!complete || terms.length > mostNodes || edges.length > mostEdges) {
    const amount = `${counted(terms.length, 'node')} and ${counted(edges.length, 'edge')}`;
    return notice(`${complete ? '' : 'At least '}${amount} are too many to draw. The page draws up to ${mostNodes} ` +
                  `nodes and ${mostEdges} edges, and DOT is for Graphviz to draw more.`);
  }
  const texts = (await textsOf(terms)).map(shortened);
  const boxes = texts.map((text, index) => (
    {term: terms[index], text, width: Array.from(text).length * characterWidth + 22, x: 0, y: 0, layer: 0}));
  const links = edges.map(edge => ({edge, from: boxes[terms.indexOf(edge.from)], to: boxes[terms.indexOf(edge.to)]}));
  const layers = inLayers(boxes, links);
  const downwards = layers.length > 3 && layers.every(layer => layer.length <= 4);
  const size = place(layers, downwards, Math.max(...edges.map(({text}) => shortened(text).length)) * characterWidth);
  const tip = {id: 'arrow', viewBox: '0 0 8 8', refX: 8, refY: 4, markerWidth: 7, markerHeight: 7, orient: 'auto'};
  const picture = shape('svg', {'width': size.x, 'height': size.y, 'role': 'img', 'aria-label': 'A drawing'}, [
    shape('marker', tip, [shape('path', {d: 'M0,0 L8,4 L0,8 z'})]),
    ...links.map(({edge, from, to}) => drawnEdge(edge, curve(from, to, downwards))),
    ...boxes.map(drawnNode),
  ]);
  return element('div', 'drawing', [picture]);
}
