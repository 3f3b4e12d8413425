import {element, notice, table} from './dom.js';
import {count, counted, duration} from './figures.js';
import {post} from './requests.js';

/**
 * @typedef {object} Operator
 * @property {string} operator
 * @property {string} detail
 * @property {number} estimated_rows
 * @property {number} cost
 * @property {Operator[]} inputs
 * @property {number} [actual_rows]
 * @property {number} [pipeline]
 * @property {number} [bytes_shipped]
 * @property {number} [rounds]
 *
 * @typedef {{id: number, description: string, seconds: number, tier: string}} Pipeline
 *
 * @typedef {object} Explanation The optional parts come with running the query.
 * @property {Operator} plan
 * @property {string[]} notes
 * @property {Pipeline[]} [pipelines]
 * @property {number} [rows]
 * @property {number} [bytes_shipped]
 * @property {number} [rounds]
 * @property {Record<string, number>} [timing]
 */

/** An estimate that is wrong by this factor stands out. */
const badEstimate = 10;

/** @param {Operator} node */
function rowFigures({estimated_rows: estimated, actual_rows: actual}) {
  if (actual === undefined) return [`estimated ${counted(estimated, 'row')}`];
  const misjudged = Math.abs(Math.log((actual + 1) / (estimated + 1))) >= Math.log(badEstimate);
  return [
    element('b', '', [counted(actual, 'row')]),
    element('span', misjudged ? 'misjudged' : '', [`, estimated ${count(estimated)}`]),
  ];
}

/** @param {{bytes_shipped?: number, rounds?: number}} work */
function shipping({bytes_shipped: bytes = 0, rounds = 0}) {
  return bytes || rounds ? `shipped ${counted(bytes, 'byte')} in ${counted(rounds, 'round')}` : '';
}

/**
 * @param {Operator} node
 * @param {Pipeline[]} pipelines
 * @returns {HTMLElement}
 */
function subtree(node, pipelines) {
  const pipeline = pipelines.find(({id}) => id === node.pipeline);
  const card = element('div', 'operator', [
    element('strong', '', [node.operator]),
    element('code', '', [node.detail]),
    element('div', 'figures', rowFigures(node)),
    element('div', 'figures', pipeline ? [`pipeline ${pipeline.id}, ${duration(pipeline.seconds)}`] : []),
    element('div', 'figures', [shipping(node)]),
  ]);
  card.dataset.operator = node.operator;
  card.title = `estimated cost ${count(node.cost)}`;
  const inputs = node.inputs.map(input => subtree(input, pipelines));
  return element('li', '', inputs.length ? [card, element('ul', '', inputs)] : [card]);
}

/** @param {Pipeline[]} pipelines */
function pipelineTable(pipelines) {
  const total = pipelines.reduce((sum, {seconds}) => sum + seconds, 0);
  return table('', ['Pipeline', 'Operators', 'Tier', 'Time'], pipelines.map(({id, description, tier, seconds}) => [
    element('td', '', [String(id)]),
    element('td', 'description', [description]),
    element('td', '', [tier]),
    element('td', '', [Object.assign(element('meter', ''), {value: total ? seconds / total : 0}), duration(seconds)]),
  ]));
}

/**
 * @param {string} query
 * @param {boolean} analyze
 * @param {AbortSignal} signal
 * @returns {Promise<import('./main.js').View>}
 */
export async function planView(query, analyze, signal) {
  /** @type {Explanation} */
  const explanation = await (await post(`explain?format=json&analyze=${analyze}`, query, signal)).json();
  const {plan, notes, pipelines = [], timing, rows} = explanation;
  const parts = [element('div', 'tree', [element('ul', '', [subtree(plan, pipelines)])]), ...notes.map(notice)];
  if (pipelines.length) parts.push(pipelineTable(pipelines));
  if (timing) {
    const phases = Object.entries(timing).map(
        ([phase, seconds]) => element('span', '', [`${phase} `, element('b', '', [duration(seconds)])]));
    parts.push(element('div', 'phases figures', [...phases, shipping(explanation)]));
  }
  return {content: [element('div', 'plan', parts)], summary: rows === undefined ? undefined : counted(rows, 'row')};
}
