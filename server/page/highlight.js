// Colours for SPARQL and for generated code. A wrong guess here costs nothing but a colour.
import {element} from './dom.js';

/** @typedef {{pattern: RegExp, classes: string[]}} Language One class for each group of the pattern. */

/** Longer texts stay plain, so that typing and scrolling stay quick. */
const longestColoured = 200000;

/** @param {Record<string, RegExp>} tokens */
function language(tokens) {
  const groups = Object.values(tokens).map(token => `(${token.source})`);
  return {pattern: new RegExp(groups.join('|'), 'gmu'), classes: Object.keys(tokens)};
}

export const sparql = language({
  comment: /#.*/,
  literal: /"""[^]*?"""|'''[^]*?'''|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\b\d[\d.eE]*/,
  variable: /[?$][\p{L}\d_]+/u,
  name: /<[^<>"\s]*>|(?:\p{L}[\p{L}\d_-]{0,40})?:[\p{L}\d_%-]*/u,
  keyword: /\p{L}[\p{L}\d_]*/u,
});

export const code = language({
  comment: /[;#].*/,
  variable: /%(?:"[^"\n]*"|[\w.$-]+)/,
  name: /@(?:"[^"\n]*"|[\w.$-]+)|^(?:"[^"\n]*"|[\w.$-]+):/,
  literal: /"[^"\n]*"|\b\d+\b/,
  keyword: /(?<== |^[ \t]{1,8}|^)[a-z]\w*/,
});

/**
 * @param {string} text
 * @param {Language} language
 * @returns {DocumentFragment}
 */
export function highlight(text, {pattern, classes}) {
  const fragment = document.createDocumentFragment();
  let done = 0;
  for (const match of text.length > longestColoured ? [] : text.matchAll(pattern)) {
    const className = classes[match.slice(1).findIndex(group => group !== undefined)];
    fragment.append(text.slice(done, match.index), element('span', className, [match[0]]));
    done = (match.index || 0) + match[0].length;
  }
  fragment.append(text.slice(done));
  return fragment;
}
