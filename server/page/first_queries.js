// Queries to begin with, made from the data's most used properties and classes.
import {element} from './dom.js';
import {Names} from './names.js';

/** @typedef {import('./vocabulary.js').Entry} Entry */

const rdfType = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#type';
const mostOfAKind = 2;

/**
 * @param {Entry} entry Tells in which graphs to look.
 * @param {string} pattern
 */
function where({inDefaultGraph}, pattern) {
  return `WHERE {\n  ${inDefaultGraph ? pattern : `GRAPH ?graph { ${pattern} }`}\n}`;
}

/**
 * @param {string} variable
 * @param {Entry} entry
 * @param {string} pattern
 */
function counting(variable, entry, pattern) {
  return `SELECT ${variable} (COUNT(*) AS ?count) ${where(entry, pattern)}\nGROUP BY ${variable}\n` +
      'ORDER BY DESC(?count)\nLIMIT 100\n';
}

/**
 * @param {import('./vocabulary.js').Vocabulary} vocabulary
 * @param {Record<string, string>} dataPrefixes
 * @returns {[string, string][]} Titles and texts.
 */
function firstQueries({properties, classes}, dataPrefixes) {
  const names = new Names([], dataPrefixes);
  /** @type {[string, string][]} */
  const queries = [];
  if (classes.length) queries.push(['The largest classes', counting('?class', classes[0], '?thing a ?class')]);
  if (properties.length) {
    queries.push(['The most used properties', counting('?property', properties[0], '?subject ?property ?object')]);
  }
  for (const entry of classes.slice(0, mostOfAKind)) {
    const {text, prefix} = names.shorten(entry.iri);
    const pattern = `?thing a ${text} ; ?property ?value`;
    queries.push([`Things of the class ${text}`,
      `${names.missingLine(prefix)}SELECT * ${where(entry, pattern)}\nLIMIT 100\n`]);
  }
  for (const entry of properties.filter(({iri}) => iri !== rdfType).slice(0, mostOfAKind)) {
    const {text, prefix} = names.shorten(entry.iri);
    queries.push([`The most frequent values of ${text}`,
      names.missingLine(prefix) + counting('?value', entry, `?subject ${text} ?value`)]);
  }
  return queries;
}

/**
 * @param {import('./vocabulary.js').Vocabulary} vocabulary
 * @param {Record<string, string>} dataPrefixes
 * @param {(query: string) => void} run
 */
export function firstQueriesView(vocabulary, dataPrefixes, run) {
  return element('div', 'first-queries', firstQueries(vocabulary, dataPrefixes).map(([title, query]) => {
    const button = element('button', '', [element('strong', '', [title]), element('code', 'quiet', [query.trim()])]);
    button.addEventListener('click', () => run(query));
    return button;
  }));
}
