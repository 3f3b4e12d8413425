// Runs Cypher in an in-memory Kuzu. Each line of standard input is a JSON object with `cypher`, and perhaps with
// `each`, the parameters of one execution after the other. It is answered by a line with the time and the rows, or
// with an error.
'use strict';

const readline = require('node:readline');
const kuzu = require('kuzu');

function answer(connection, {cypher, each}) {
  try {
    const prepared = connection.prepareSync(cypher);
    const start = process.hrtime.bigint();
    const results = (each || [{}]).map((parameters) => connection.executeSync(prepared, parameters));
    const ms = Number(process.hrtime.bigint() - start) / 1e6;
    const rows = results.flatMap((result) => result.getAllSync().map(Object.values));
    results.forEach((result) => result.close());
    return {ms, rows};
  } catch (error) {
    return {error: error.message};
  }
}

async function main() {
  const bufferBytes = 4 * 2 ** 30;
  const connection = new kuzu.Connection(new kuzu.Database(':memory:', bufferBytes), Number(process.argv[2]));
  for await (const line of readline.createInterface({input: process.stdin})) {
    console.log(JSON.stringify(answer(connection, JSON.parse(line))));
  }
}

main();
