// Prints the fingerprint of a small model of each kind, as trained by the Node that runs this.
import { train } from 'stemma';
import { kinds } from '../store/kinds.js';

const fingerprints = {};
for (const [name, { data, options }] of Object.entries(kinds)) {
  fingerprints[name] = (await train(data, options)).fingerprint;
}
console.log(JSON.stringify(fingerprints));
