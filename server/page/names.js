// Prefixed names for the data's IRIs, and the PREFIX lines that they need.

const usualPrefixes = {
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
  owl: 'http://www.w3.org/2002/07/owl#',
  skos: 'http://www.w3.org/2004/02/skos/core#',
  dc: 'http://purl.org/dc/elements/1.1/',
  dcterms: 'http://purl.org/dc/terms/',
  foaf: 'http://xmlns.com/foaf/0.1/',
};

/** A local part that needs no escape. */
const plainLocalPart = /^[\p{L}\d_](?:[\p{L}\d_.-]*[\p{L}\d_-])?$/u;

/**
 * The last word of a namespace, so `wordnet` for `http://example.org/wordnet/`.
 * @param {string} namespace
 */
function nameFor(namespace) {
  const words = namespace.split(/[/#:]/).slice(1).map(part => (/^[a-z]{2,}/i.exec(part) || [''])[0].toLowerCase());
  return words.filter(word => word && word !== 'www').pop() || 'ns';
}

export class Names {
  /**
   * A query's own prefixes come first, then the data's, then the usual ones.
   * @param {[string, string][]} declared
   * @param {Record<string, string>} ofData
   */
  constructor(declared, ofData) {
    this.declared = new Map(declared);
    this.namespaces = new Map(declared);
    this.nameOf = new Map(Array.from(this.declared, ([name, namespace]) => [namespace, name]));
    for (const [name, namespace] of [...Object.entries(ofData), ...Object.entries(usualPrefixes)]) {
      if (!/[\s<>"{}|^`\\]/.test(namespace) && !this.namespaces.has(name)) this.add(name, namespace);
    }
  }

  /**
   * @param {string} name
   * @param {string} namespace
   */
  add(name, namespace) {
    if (this.nameOf.has(namespace)) return;
    this.namespaces.set(name, namespace);
    this.nameOf.set(namespace, name);
  }

  /**
   * A namespace that lacks a prefix gets one that is made from it.
   * @param {string} iri
   * @returns {{text: string, local: string, prefix?: string}}
   */
  shorten(iri) {
    const cut = Math.max(...Array.from('/#:', sign => iri.lastIndexOf(sign))) + 1;
    const [namespace, local] = [iri.slice(0, cut), iri.slice(cut)];
    const canBeNamed = this.nameOf.has(namespace) || /[/#]$/.test(namespace);
    if (!canBeNamed || !plainLocalPart.test(local)) return {text: `<${iri}>`, local};
    for (let number = 1; !this.nameOf.has(namespace); ++number) {
      const name = nameFor(namespace) + (number > 1 ? number : '');
      if (!this.namespaces.has(name)) this.add(name, namespace);
    }
    const prefix = this.nameOf.get(namespace);
    return {text: `${prefix}:${local}`, local, prefix};
  }

  /**
   * Empty if the query has it already.
   * @param {string | undefined} prefix
   */
  missingLine(prefix) {
    if (prefix === undefined || this.declared.has(prefix)) return '';
    return `PREFIX ${prefix}: <${this.namespaces.get(prefix)}>\n`;
  }
}
