// Runs statements in an in-memory DuckDB. Each line of standard input is a JSON object with `sql` and a limit in
// `seconds`, and is answered by a line with the time and the rows, or with an error.
'use strict';

const readline = require('node:readline');
const {DuckDBInstance} = require('@duckdb/node-api');

async function answer(connection, {sql, seconds}) {
  const timer = setTimeout(() => connection.interrupt(), seconds * 1000);
  try {
    const start = process.hrtime.bigint();
    const result = await connection.run(sql);
    const ms = Number(process.hrtime.bigint() - start) / 1e6;
    return {ms, rows: await result.getRowsJson()};
  } catch (error) {
    return {error: /^INTERRUPT/i.test(error.message) ? `over ${seconds} s` : error.message};
  } finally {
    clearTimeout(timer);
  }
}

async function main() {
  const instance = await DuckDBInstance.create(':memory:', {autoinstall_known_extensions: 'false'});
  const connection = await instance.connect();
  for await (const line of readline.createInterface({input: process.stdin})) {
    console.log(JSON.stringify(await answer(connection, JSON.parse(line))));
  }
  connection.closeSync();
  instance.closeSync();
}

main();
