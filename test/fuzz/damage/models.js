// A checksum stops accidents only, so a damaged model is sealed again to get past it.
import { readdirSync, readFileSync } from 'node:fs';
import { sha256 } from '../../../dist/compute/sha256.js';
import { mapValues } from '../../../dist/core/json.js';
import { BLANK_CHECKSUM, CHECKSUM_START, checksumOf } from '../../../dist/store/model-format.js';
import { encodeSafetensors, Safetensors } from '../../../dist/store/safetensors.js';
import { damageBytes } from './bytes.js';
import { oneIn } from './choose.js';
import { damageTree, jsonOf } from './tree.js';

const folder = new URL('../../fixtures/models/', import.meta.url);

function savedModel(name) {
  const bytes = readFileSync(new URL(`${name}.stemma`, folder));
  const file = new Safetensors(bytes);
  const [state, provenance, profile] = ['state', 'provenance', 'profile'].map((key) =>
    JSON.parse(file.metadata[key]),
  );
  const filled = ({ tensors, parts, ...others }, path) => ({
    ...others,
    tensors: mapValues(tensors, (_, key) => file.tensors().get(`${path}.${key}`)),
    parts: parts.map((part, position) => filled(part, `${path}.${position}`)),
  });
  const { inputs } = JSON.parse(readFileSync(new URL(`${name}.json`, folder)));
  return { name, bytes, inputs, state: filled(state, 'model'), provenance, profile };
}

/** Every kind of model, as its file and as the parts of that. */
export const savedModels = readdirSync(folder)
  .filter((file) => file.endsWith('.stemma'))
  .map((file) => savedModel(file.replace('.stemma', '')));

function sealed(bytes) {
  const header = bytes.subarray(0, 8 + bytes.readUInt32LE());
  if (/^\w{64}$/.test(header.toString('latin1', CHECKSUM_START, CHECKSUM_START + 64)))
    header.write(checksumOf(header), CHECKSUM_START);
  return bytes;
}

/** The file of a model, however little sense its parts make. */
export function forge({ state, provenance, profile }) {
  const tensors = new Map();
  const stored = (node, path) => {
    if (ArrayBuffer.isView(node)) return tensors.set(path, node) && sha256(node);
    if (typeof node !== 'object' || node === null) return node;
    const inner = (part, key) => stored(part, ['tensors', 'parts'].includes(key) ? path : `${path}.${key}`);
    return Array.isArray(node) ? node.map(inner) : mapValues(node, inner);
  };
  const entries = mapValues({ provenance, state: stored(state, 'model'), profile }, jsonOf);
  const metadata = { checksum: BLANK_CHECKSUM, format: 'stemma', version: '1', ...entries };
  return sealed(Buffer.concat(encodeSafetensors(metadata, tensors)));
}

/** A safetensors file with the text of its header changed, and the length and any checksum of that made true. */
export function withHeader(bytes, change) {
  const end = 8 + bytes.readUInt32LE();
  const header = Buffer.from(change(bytes.toString('utf8', 8, end)));
  const padded = Buffer.alloc(8 + 8 * Math.ceil(header.length / 8), ' ');
  padded.writeBigUInt64LE(BigInt(padded.length - 8));
  padded.set(header, 8);
  return sealed(Buffer.concat([padded, bytes.subarray(end)]));
}

/** A copy of a safetensors file with a few changes: anywhere, or in its header as text or as JSON. */
export function damageSafetensors(random, bytes) {
  if (oneIn(random, 4)) return damageBytes(random, bytes);
  return withHeader(bytes, (text) =>
    oneIn(random, 3) ? damageBytes(random, text) : jsonOf(damageTree(random, JSON.parse(text))),
  );
}
