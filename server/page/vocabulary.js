// The data's most used properties and classes, for completion and for the first queries.
import {post, readLines} from './requests.js';

/**
 * @typedef {object} Entry
 * @property {string} iri
 * @property {number} uses
 * @property {boolean} inDefaultGraph Otherwise only named graphs have it.
 *
 * @typedef {{properties: Entry[], classes: Entry[]}} Vocabulary Each with the most frequent first.
 */

const mostEntries = 2000;
const patienceInSeconds = 0.5;
const sampledTriples = 200000;

/**
 * Rows of ?entry and its count. Where counting all triples would keep a person waiting, it counts only some.
 * @param {string} pattern
 */
async function countUses(pattern) {
  /** @type {(url: string, where: string) => Promise<string[]>} */
  const count = async (url, where) => {
    const query = `SELECT ?entry (COUNT(*) AS ?uses) { ${where} } GROUP BY ?entry ORDER BY DESC(?uses)`;
    const response = await post(url, `${query} LIMIT ${mostEntries}`, new AbortController().signal,
                                'text/tab-separated-values');
    return (await readLines(response, mostEntries + 1)).lines.slice(1);
  };
  return count(`sparql?timeout=${patienceInSeconds}`, pattern)
      .catch(() => count('sparql', `SELECT ?entry { ${pattern} } LIMIT ${sampledTriples}`));
}

/** @param {string} pattern */
async function byFrequency(pattern) {
  /** @type {Map<string, Entry>} */
  const entries = new Map();
  // Apart, each of the two is counted from an index, without reading the triples.
  for (const inDefaultGraph of [true, false]) {
    for (const line of await countUses(inDefaultGraph ? pattern : `GRAPH ?graph { ${pattern} }`)) {
      // An IRI that needs an escape is left out, so each one can go into a query as it is.
      const [, iri, uses] = /^<([^\\]*)>\t\D*(\d+)/.exec(line) || [];
      if (!iri) continue;
      const entry = entries.get(iri) || {iri, uses: 0, inDefaultGraph};
      entries.set(iri, {...entry, uses: entry.uses + Number(uses)});
    }
  }
  return Array.from(entries.values()).sort((left, right) => right.uses - left.uses || (left.iri < right.iri ? -1 : 1));
}

/** @type {Promise<Vocabulary> | null} */
let known = null;

/** It is read once. If that fails it is empty, as the page works without it. */
export function vocabulary() {
  known = known || Promise.all([byFrequency('?subject ?entry ?object'), byFrequency('?subject a ?entry')])
      .then(([properties, classes]) => ({properties, classes}), () => ({properties: [], classes: []}));
  return known;
}

export function forgetVocabulary() {
  known = null;
}
