import {Completion} from './completion.js';
import {byId, element, notice} from './dom.js';
import {Editor} from './editor.js';
import {counted, duration} from './figures.js';
import {firstQueriesView} from './first_queries.js';
import {code, highlight} from './highlight.js';
import {planView} from './plan.js';
import {QueryError, post} from './requests.js';
import {resultsView} from './results.js';
import {changesView, isUpdate} from './updates.js';
import {forgetVocabulary, vocabulary} from './vocabulary.js';

/**
 * @typedef {object} View What a tab shows of one query.
 * @property {Node[]} content
 * @property {string} [summary]
 * @property {string[]} [warnings]
 * @property {(Node | string)[]} [downloads]
 */

const editor = new Editor();
const output = byId('output', HTMLElement);
const messages = byId('messages', HTMLElement);
const statusLine = byId('status', HTMLElement);
const stopButton = byId('stop', HTMLButtonElement);
const analyze = byId('analyze', HTMLInputElement);
const emit = byId('emit', HTMLSelectElement);
const token = byId('token', HTMLInputElement);
const welcome = notice('Run the query with Ctrl+Enter, or open its plan or its code. Ctrl+Space completes a word.');

/** @type {Record<string, string>} */
let dataPrefixes = {};
new Completion(editor, () => dataPrefixes);

/** @type {Record<string, (query: string, signal: AbortSignal) => Promise<View>>} */
const tabs = {
  results: async (query, signal) => {
    if (!isUpdate(query)) return resultsView(query, dataPrefixes, signal);
    const view = await changesView(query, dataPrefixes, token.value, signal);
    forgetVocabulary();
    await introduceData();
    return view;
  },
  plan: (query, signal) => planView(query, analyze.checked, signal),
  code: async (query, signal) => {
    const text = await (await post(`explain?emit=${emit.value}`, query, signal)).text();
    return {content: [element('pre', 'listing', [highlight(text, code)])]};
  },
};

let currentTab = 'results';
let running = new AbortController();
/** Of the query that was run last, so that going back to a tab does not run it again. @type {Map<string, View>} */
const views = new Map();
let viewedQuery = '';

/** @param {View} view */
function display({content, summary = '', warnings = [], downloads = []}) {
  output.replaceChildren(...content);
  output.scrollTo(0, 0);
  output.setAttribute('aria-busy', 'false');
  stopButton.disabled = true;
  statusLine.textContent = summary;
  messages.replaceChildren(...warnings.map(warning => element('p', 'warning', [warning])));
  byId('tools-results', HTMLElement).replaceChildren(...downloads);
  editor.mark(null);
}

/** @param {unknown} error */
function displayError(error) {
  display({content: []});
  const message = element('p', 'error', [error instanceof Error ? error.message : String(error)]);
  messages.append(message);
  const place = error instanceof QueryError && error.place;
  if (!place) return;
  const link = element('button', '', [`Line ${place.line}, column ${place.column}`]);
  link.addEventListener('click', () => editor.goTo(place));
  message.prepend(link);
  editor.mark(place);
  editor.goTo(place);
}

/**
 * Shows the current tab for the editor's query, in the place of whatever is still running.
 * @param {boolean} mayUpdate Only Run changes the data, never a click on a tab.
 */
async function show(mayUpdate = false) {
  running.abort();
  if (viewedQuery !== editor.text) views.clear();
  viewedQuery = editor.text;
  const known = views.get(currentTab);
  if (known) return display(known);
  if (isUpdate(viewedQuery) && !mayUpdate) return display({content: [notice('This is an update. Run applies it.')]});

  running = new AbortController();
  const {signal} = running;
  const start = performance.now();
  output.setAttribute('aria-busy', 'true');
  stopButton.disabled = false;
  statusLine.textContent = 'Running…';
  try {
    const view = await tabs[currentTab](viewedQuery, signal);
    if (signal.aborted) return;
    view.summary = [view.summary, duration((performance.now() - start) / 1000)].filter(Boolean).join(' in ');
    views.set(currentTab, view);
    display(view);
  } catch (error) {
    if (!signal.aborted) displayError(error);
  }
}

/** @param {boolean} mayUpdate */
function runAgain(mayUpdate) {
  if (mayUpdate && isUpdate(editor.text)) selectTab('results');
  views.delete(currentTab);
  // The address keeps the query for a reload or a link. Browsers refuse addresses of megabytes.
  if (editor.text.length < 50000) history.replaceState(null, '', `#${new URLSearchParams({query: editor.text})}`);
  show(mayUpdate);
}

/** @param {string} chosen */
function selectTab(chosen) {
  currentTab = chosen;
  for (const name of Object.keys(tabs)) {
    byId(`tab-${name}`, HTMLElement).setAttribute('aria-selected', String(name === chosen));
    byId(`tools-${name}`, HTMLElement).hidden = name !== chosen;
  }
}

async function introduceData() {
  /** @type {{version: string, triples: number, prefixes: Record<string, string>, token: boolean}} */
  const {version, triples, prefixes, token: needsToken} = await (await fetch('info')).json();
  token.hidden = !needsToken;
  dataPrefixes = prefixes;
  const declarations = Object.entries(prefixes).slice(0, 12).map(([name, iri]) => `PREFIX ${name}: <${iri}>\n`);
  if (!editor.text) editor.text = `${declarations.join('')}\nSELECT * WHERE {\n  ?s ?p ?o\n}\nLIMIT 100\n`.trimStart();
  byId('about', HTMLElement).textContent = `${counted(triples, 'triple')} · version ${version}`;
}

/** They follow the welcome, unless a result has taken its place by then. */
async function offerFirstQueries() {
  const view = firstQueriesView(await vocabulary(), dataPrefixes, query => {
    editor.text = query;
    runAgain(false);
  });
  if (welcome.isConnected) welcome.after(view);
}

for (const name of Object.keys(tabs)) {
  byId(`tab-${name}`, HTMLElement).addEventListener('click', () => {
    selectTab(name);
    show();
  });
}
byId('run', HTMLElement).addEventListener('click', () => runAgain(true));
analyze.addEventListener('change', () => runAgain(false));
emit.addEventListener('change', () => runAgain(false));
stopButton.addEventListener('click', () => {
  running.abort();
  display({content: [notice(isUpdate(viewedQuery) ? 'The update was stopped, unless it had just ended.' :
                                                    'The query was stopped.')]});
});
document.addEventListener('keydown', event => {
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) runAgain(true);
});

selectTab('results');
editor.text = new URLSearchParams(location.hash.slice(1)).get('query') || '';
const isEmpty = !editor.text;
display({content: [welcome]});
introduceData().then(() => isEmpty ? offerFirstQueries() : undefined).catch(displayError);
