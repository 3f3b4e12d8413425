import {element, notice, table} from './dom.js';
import {count, counted} from './figures.js';
import {postUpdate} from './requests.js';
import {cell, prefixesFor} from './results.js';

const mostListed = 1000;
const prologue = /^(?:\s+|#.*|BASE\s*<[^>]*>|PREFIX\s+[^\s:]*:\s*<[^>]*>)/i;

/** @param {string} text */
export function isUpdate(text) {
  for (let skipped; (skipped = prologue.exec(text));) text = text.slice(skipped[0].length);
  return /^(?:INSERT|DELETE|WITH|LOAD|CLEAR|CREATE|DROP|COPY|MOVE|ADD)\b/i.test(text);
}

/**
 * Runs the update, and shows what it has changed.
 * @param {string} update
 * @param {Record<string, string>} dataPrefixes
 * @param {string} token
 * @param {AbortSignal} signal
 * @returns {Promise<import('./main.js').View>}
 */
export async function changesView(update, dataPrefixes, token, signal) {
  /**
   * @type {{inserted: number, deleted: number, warnings: string[],
   *         listed: {inserted: boolean, subject: string, predicate: string, object: string, graph?: string}[]}}
   */
  const {inserted, deleted, listed, warnings} =
      await (await postUpdate(`update?list=${mostListed}`, update, token, signal)).json();
  const prefixes = prefixesFor(update, dataPrefixes);
  const rows = listed.map(triple => [
    element('td', '', [triple.inserted ? 'inserted' : 'deleted']),
    ...[triple.subject, triple.predicate, triple.object, triple.graph || ''].map(term => cell(term, prefixes)),
  ]);
  /** @type {HTMLElement[]} */
  const content = [
    rows.length ? table('results', ['change', 'subject', 'predicate', 'object', 'graph'], rows) :
                  notice('Nothing has changed.'),
  ];
  if (rows.length < inserted + deleted) content.push(notice(`These are the first ${count(mostListed)} changes.`));
  return {content, warnings, summary: `${counted(inserted, 'triple')} inserted and ${count(deleted)} deleted`};
}
