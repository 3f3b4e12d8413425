// The page's calls to its server. Paths are relative, so that a proxy may put the server below any path.

/** The server refused a query, or could not be reached. */
export class QueryError extends Error {
  /** @param {string} cause As the server gives it: `query:LINE:COLUMN: message`, and then an excerpt. */
  constructor(cause) {
    const placed = /^(?:query|update):(\d+):(\d+): ([^]*?)(?:\n {2}.*\n +\^)?\n?$/.exec(cause);
    super(placed ? placed[3] : cause.trim());
    this.place = placed && {line: Number(placed[1]), column: Number(placed[2])};
  }
}

/**
 * @param {string} url
 * @param {Record<string, string>} headers
 * @param {string} body
 * @param {AbortSignal} signal Aborting closes the connection, which cancels the work.
 * @returns {Promise<Response>}
 */
async function send(url, headers, body, signal) {
  const response = await fetch(url, {method: 'POST', headers, body, signal}).catch(() => {
    throw new QueryError('The server did not answer.');
  });
  if (!response.ok) throw new QueryError(await response.text());
  return response;
}

/**
 * @param {string} url
 * @param {string} query
 * @param {AbortSignal} signal
 * @param {string} accept
 */
export function post(url, query, signal, accept = '*/*') {
  return send(url, {'Content-Type': 'application/sparql-query', 'Accept': accept}, query, signal);
}

/**
 * @param {string} url
 * @param {string} update
 * @param {string} token Empty if the server needs none.
 * @param {AbortSignal} signal
 */
export function postUpdate(url, update, token, signal) {
  /** @type {Record<string, string>} */
  const headers = {'Content-Type': 'application/sparql-update'};
  if (token) headers.Authorization = `Bearer ${token}`;
  return send(url, headers, update, signal);
}

/** @param {Response} response */
export function warningsOf(response) {
  const field = response.headers.get('Asterism-Warning');
  return field ? field.split(', ').map(decodeURIComponent) : [];
}

/**
 * Reads no more than the first lines of a body, however long it is.
 * @param {Response} response
 * @param {number} most
 * @returns {Promise<{lines: string[], complete: boolean}>}
 */
export async function readLines(response, most) {
  if (!response.body) return {lines: [], complete: true};
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  /** @type {string[]} */
  const lines = [];
  let unfinished = '';
  while (lines.length <= most) {
    const {value} = await reader.read().catch(() => {
      // The browser may drop the last bytes of a broken response, and with them the cause.
      const cause = /^error: (.*)/.exec(lines[lines.length - 1] || '');
      throw new QueryError(`The result broke off: ${cause ? cause[1] : 'a limit was reached, or the server stopped'}.`);
    });
    if (value === undefined) return {lines, complete: true};
    const pieces = value.split('\n');
    pieces[0] = unfinished + pieces[0];
    unfinished = pieces.pop() || '';
    for (const line of pieces.slice(0, most + 1)) lines.push(line);
  }
  await reader.cancel().catch(() => {});
  return {lines: lines.slice(0, most), complete: false};
}
