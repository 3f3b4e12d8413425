import {post} from './requests.js';

// The same as for the format `dot`, in engine/labels.cpp.
const labelling = [
  'http://www.w3.org/2000/01/rdf-schema#label', 'http://www.w3.org/2004/02/skos/core#prefLabel',
  'http://schema.org/name', 'https://schema.org/name', 'http://xmlns.com/foaf/0.1/name',
  'http://purl.org/dc/terms/title',
].map(iri => `<${iri}>`).join('|');

/**
 * The label of each IRI that has one, in any graph. One in English or in no language comes first.
 * @param {string[]} terms In Turtle's syntax.
 * @param {AbortSignal} signal
 * @returns {Promise<Map<string, string>>}
 */
export async function labelsOf(terms, signal) {
  const iris = terms.filter(term => /^<[^\s<>"{}|^`\\]*:[^\s<>"{}|^`\\]*>$/.test(term));
  const query = `SELECT ?node ?label {
      VALUES ?node { ${iris.join(' ')} }
      { ?node ${labelling} ?label } UNION { GRAPH ?graph { ?node ${labelling} ?label } }
      FILTER isLiteral(?label)
    } ORDER BY (LANG(?label) = "" || LANGMATCHES(LANG(?label), "en")) DESC(?label)`;
  const response = await post('sparql', query, signal, 'application/sparql-results+json');
  /** @type {Record<string, {value: string}>[]} */
  const rows = (await response.json()).results.bindings;
  // A map keeps the last of each node's rows.
  return new Map(rows.map(({node, label}) => [`<${node.value}>`, label.value]));
}
