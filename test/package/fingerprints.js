// Prints the fingerprint of a small model of each kind, as trained by the Node that runs this.
import { kinds } from '../store/kinds.js';

const fingerprints = {};
for (const [name, { make }] of Object.entries(kinds)) {
  fingerprints[name] = (await make()).fingerprint;
}
console.log(JSON.stringify(fingerprints));
