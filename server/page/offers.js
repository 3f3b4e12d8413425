// What may come at the cursor of an unfinished query. A wrong guess costs only a worse offer.
import {Names} from './names.js';

/**
 * @typedef {object} Offer
 * @property {string} text
 * @property {'keyword' | 'variable' | 'prefix' | 'property' | 'class'} kind
 * @property {string} [missingLine] The PREFIX line that the text needs.
 *
 * @typedef {object} Typed
 * @property {string} word What the cursor ends, which an offer replaces.
 * @property {'property' | 'class' | 'declaration' | 'other'} place
 * @property {string[]} tokens All others.
 */

const keywords = [
  ...'SELECT WHERE PREFIX FILTER OPTIONAL'.split(' '), 'ORDER BY', 'GROUP BY',
  ...`LIMIT DISTINCT BIND UNION VALUES GRAPH HAVING OFFSET MINUS EXISTS NOT AS ASC DESC ASK CONSTRUCT DESCRIBE FROM
  NAMED BASE REDUCED SERVICE SILENT SEPARATOR UNDEF IN INSERT DELETE DATA WITH USING LOAD INTO CLEAR DROP CREATE COPY
  MOVE ADD TO DEFAULT ALL COUNT SUM AVG MIN MAX SAMPLE GROUP_CONCAT BOUND IF COALESCE sameTerm isIRI isBlank isLiteral
  isNumeric STR LANG DATATYPE IRI BNODE STRDT STRLANG UUID STRUUID STRLEN SUBSTR UCASE LCASE STRSTARTS STRENDS CONTAINS
  STRBEFORE STRAFTER ENCODE_FOR_URI CONCAT LANGMATCHES REGEX REPLACE ABS ROUND CEIL FLOOR RAND NOW YEAR MONTH DAY HOURS
  MINUTES SECONDS TIMEZONE TZ MD5 SHA1 SHA256 SHA384 SHA512`.split(/\s+/),
];

const token = new RegExp([
  /#.*/, /"""[^]*?(?:"""|$)|'{3}[^]*?(?:'{3}|$)/, /"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?/,
  /<[^<>"{}\s]*>|<(?!\?)[^<>"{}\s]*$/, /[?$][\p{L}\d_]*/u, /[\p{L}\d_:-]+/u, /\S/,
].map(part => part.source).join('|'), 'gu');

/** @param {string[]} tokens Those before the word. */
function placeAfter(tokens) {
  const [last = '', before = ''] = tokens.slice(-2).reverse();
  if (last.toUpperCase() === 'PREFIX') return 'declaration';
  if (tokens.filter(each => each === '{').length <= tokens.filter(each => each === '}').length) return 'other';
  if (/^a$|^rdf:type$|#type>$/.test(last)) return 'class';
  const followsSubject = /^[?$].|:/.test(last) && /^[{}.)]$/.test(before);
  const isInPath = /^[/|^]$/.test(last) && before !== last && (last === '^' || !/^[?$]./.test(before));
  return followsSubject || isInPath || /^[;[]$/.test(last) ? 'property' : 'other';
}

/**
 * Null inside a string or a comment.
 * @param {string} text
 * @param {number} cursor
 * @returns {Typed | null}
 */
export function readTyped(text, cursor) {
  const matches = Array.from(text.slice(0, cursor).matchAll(token));
  const last = matches[matches.length - 1];
  const ending = last && (last.index || 0) + last[0].length === cursor ? last[0] : '';
  if (/^[#"']/.test(ending)) return null;
  const word = /^[\p{L}\d_:?$]|^<[^>]*$/u.test(ending) ? ending : '';
  const before = matches.slice(0, word ? -1 : undefined).map(([each]) => each).filter(each => each[0] !== '#');
  return {word, place: placeAfter(before), tokens: [...before, ...text.slice(cursor).match(token) || []]};
}

/** @param {string[]} tokens */
function declaredPrefixes(tokens) {
  /** @type {[string, string][]} */
  const declared = [];
  tokens.forEach((each, at) => {
    const [name = '', iri = ''] = each.toUpperCase() === 'PREFIX' ? tokens.slice(at + 1, at + 3) : [];
    if (name.endsWith(':') && iri.endsWith('>')) declared.push([name.slice(0, -1), iri.slice(1, -1)]);
  });
  return declared;
}

/**
 * The likeliest first. A word without a colon also finds the names whose local part it begins.
 * @param {Typed} typed
 * @param {import('./vocabulary.js').Vocabulary} vocabulary
 * @param {Record<string, string>} dataPrefixes
 * @returns {Offer[]}
 */
export function offersFor({word, place, tokens}, {properties, classes}, dataPrefixes) {
  /** @param {string} text */
  const fits = text => text.toLowerCase().startsWith(word.toLowerCase());
  if (/^[?$]/.test(word)) {
    const variables = new Set(tokens.filter(each => /^[?$]./.test(each)).map(each => word[0] + each.slice(1)));
    return Array.from(variables).filter(fits).map(text => ({text, kind: 'variable'}));
  }
  const names = new Names(declaredPrefixes(tokens), dataPrefixes);
  if (place === 'declaration') {
    for (const {iri} of [...properties, ...classes]) names.shorten(iri);
    const lines = Array.from(names.namespaces.keys(), name => names.missingLine(name));
    return lines.map(line => line.slice('PREFIX '.length, -1))
        .filter(text => text && fits(text)).map(text => ({text, kind: 'prefix'}));
  }
  /** @type {Offer[]} */
  const offers = [];
  /** @type {['property' | 'class', import('./vocabulary.js').Entry[]][]} */
  const lists = [['property', properties], ['class', classes]];
  for (const [kind, entries] of lists) {
    const isWanted = place === kind || (place === 'other' && /[:<]/.test(word));
    for (const {iri} of entries) {
      // Each is shortened, wanted or not, so that a namespace always gets the same prefix.
      const short = names.shorten(iri);
      const {text, prefix} = word.startsWith('<') ? {text: `<${iri}>`, prefix: undefined} : short;
      if (!isWanted || !(fits(text) || fits(short.local))) continue;
      offers.push({text, kind, missingLine: names.missingLine(prefix)});
    }
  }
  for (const text of keywords.filter(fits)) offers.push({text, kind: 'keyword'});
  for (const name of names.namespaces.keys()) {
    if (fits(`${name}:`)) offers.push({text: `${name}:`, kind: 'prefix', missingLine: names.missingLine(name)});
  }
  return offers;
}
