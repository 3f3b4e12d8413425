import {element, notice, table} from './dom.js';
import {drawing} from './drawing.js';
import {count, counted} from './figures.js';
import {labelsOf} from './labels.js';
import {post, readLines, warningsOf} from './requests.js';

const mostRows = 1000;
const longestCell = 2000;
const solutionFormats = {tsv: 'TSV', csv: 'CSV', json: 'JSON', xml: 'XML'};
const graphFormats = {ttl: 'Turtle', nt: 'N-Triples', rdfxml: 'RDF/XML', jsonld: 'JSON-LD'};

/**
 * The query's own prefixes and the data's, with the longest IRI first.
 * @param {string} query
 * @param {Record<string, string>} ofData
 */
export function prefixesFor(query, ofData) {
  const prefixes = new Map(Object.entries({xsd: 'http://www.w3.org/2001/XMLSchema#', ...ofData}));
  for (const [, name, iri] of query.matchAll(/^\s*PREFIX\s+([^\s:]*):\s*<([^>]+)>/gim)) prefixes.set(name, iri);
  return Array.from(prefixes).sort((left, right) => right[1].length - left[1].length);
}

/**
 * @param {string} term In Turtle's syntax, or empty if it is unbound.
 * @param {[string, string][]} prefixes
 */
function abbreviated(term, prefixes) {
  return term.replace(/<([^<>"]*)>$/, (written, iri) => {
    const prefix = prefixes.find(([, start]) => iri.startsWith(start) && !/[/#?]/.test(iri.slice(start.length)));
    return prefix ? `${prefix[0]}:${iri.slice(prefix[1].length)}` : written;
  });
}

/**
 * @param {string} term In Turtle's syntax, or empty if it is unbound.
 * @param {[string, string][]} prefixes
 */
export function cell(term, prefixes) {
  const short = abbreviated(term, prefixes);
  const className = term.startsWith('<') ? 'name' : term.startsWith('_:') ? 'comment' : 'literal';
  const made = element('td', className, [short.length > longestCell ? `${short.slice(0, longestCell)}…` : short]);
  if (short !== term) made.title = term.slice(0, longestCell);
  return made;
}

/** @param {string} line Of N-Triples, where only the object can hold a space. */
function termsOfTriple(line) {
  const [subject, predicate] = line.split(' ', 2);
  return [subject, predicate, line.slice(subject.length + predicate.length + 2, -' .'.length)];
}

/**
 * @param {string[][]} rows
 * @param {string} columns The server's field Asterism-Edges, as in `start=0, property=1, end=2`.
 * @param {[string, string][]} prefixes
 * @returns {import('./drawing.js').Edge[]}
 */
function edgesIn(rows, columns, prefixes) {
  const {start, property, end, inverse} = Object.fromEntries(columns.split(', ').map(item => item.split('=')));
  return rows.filter(row => row[start] && row[end]).map(row => ({
    from: row[start],
    to: row[end],
    text: (/^"?true/.test(row[inverse] || '') ? '^' : '') + abbreviated(row[property] || '', prefixes),
  }));
}

/**
 * The buttons of a form, whose answer the browser saves as it arrives.
 * @param {string} query
 * @param {Record<string, string>} formats
 */
function downloads(query, formats) {
  const buttons = Object.entries(formats).map(
      ([value, label]) => Object.assign(element('button', '', [label]), {name: 'format', value}));
  if (/"""|'''/.test(query)) {
    // A form's field has its line ends turned into CRLF, which would change a long string.
    for (const button of buttons) button.formAction = `sparql?${new URLSearchParams({download: 'true', query})}`;
    return ['Download', ...buttons];
  }
  const text = Object.assign(element('input', ''), {type: 'hidden', name: 'query', value: query});
  return ['Download', text, ...buttons];
}

/**
 * @param {string} query
 * @param {Record<string, string>} dataPrefixes
 * @param {AbortSignal} signal
 * @returns {Promise<import('./main.js').View>}
 */
export async function resultsView(query, dataPrefixes, signal) {
  // Both have a row on each line, so the beginning of any result can be shown.
  const response = await post('sparql', query, signal, 'application/n-triples, text/tab-separated-values;q=0.9');
  const isGraph = (response.headers.get('Content-Type') || '').startsWith('application/n-triples');
  const {lines, complete} = await readLines(response, isGraph ? mostRows : mostRows + 1);
  const edgeColumns = response.headers.get('Asterism-Edges');
  const formats = {...isGraph ? graphFormats : solutionFormats, ...edgeColumns ? {dot: 'DOT'} : {}};
  const shared = {warnings: warningsOf(response), downloads: downloads(query, formats)};
  if (lines[0] === 'true' || lines[0] === 'false') return {...shared, content: [element('p', 'answer', [lines[0]])]};

  const rows = lines.map(isGraph ? termsOfTriple : line => line.split('\t'));
  const headings = isGraph ? ['subject', 'predicate', 'object'] : rows.shift() || [];
  const prefixes = prefixesFor(query, dataPrefixes);
  /** @type {HTMLElement[]} */
  const content = [table('results', headings, rows.map(row => row.map(term => cell(term, prefixes))))];
  if (!complete) content.push(notice(`These are the first ${count(mostRows)} rows. Download the result for all.`));
  const edges = edgeColumns ? edgesIn(rows, edgeColumns, prefixes) : [];
  if (edges.length !== 0) {
    content.unshift(await drawing(edges, complete, async terms => {
      // The result is worth showing without its labels.
      const labels = await labelsOf(terms, signal).catch(error => {
        if (signal.aborted) throw error;
        return new Map();
      });
      return terms.map(term => labels.get(term) || abbreviated(term, prefixes));
    }));
  }
  if (rows.length === 0) content.push(notice('Nothing matches.'));
  const amount = counted(rows.length, isGraph ? 'triple' : 'row');
  return {...shared, content, summary: complete ? amount : `first ${amount}`};
}
