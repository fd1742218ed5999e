// node query-peers.js duckdb FILE SQL | parse FILE
import { createReadStream } from 'node:fs';

const [peer, file, sql] = process.argv.slice(2);

async function askDuckDb() {
  const { DuckDBConnection } = await import('@duckdb/node-api');
  const connection = await DuckDBConnection.create();
  const answer = await connection.runAndReadAll(sql.replace(/\bfrom t\b/, `from '${file}'`));
  return answer.currentRowCount;
}

async function parseEachLine() {
  let count = 0;
  let rest = '';
  for await (const chunk of createReadStream(file, { encoding: 'utf8', highWaterMark: 2 ** 20 })) {
    const lines = (rest + chunk).split('\n');
    rest = lines.pop();
    for (const line of lines) if (JSON.parse(line).score > 999.9) count++;
  }
  return count;
}

console.log(await (peer === 'duckdb' ? askDuckDb() : parseEachLine()));
