// The floor under any text run in Node: start, and read each file of some class folders once.
import { readdirSync, readFileSync } from 'node:fs';

let bytes = 0;
for (const root of process.argv.slice(2)) {
  for (const label of readdirSync(root)) {
    for (const name of readdirSync(`${root}/${label}`))
      bytes += readFileSync(`${root}/${label}/${name}`).length;
  }
}
console.log(JSON.stringify({ bytes }));
