import { type Json, type JsonObject, MOST_NESTING } from '../../core/json.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import type { MessageReader } from '../protobuf/message-reader.js';

// OLCUT's `RootProvenanceProto` is a pool of objects, values, maps and lists that refer to each other by index.
const ROOT = { objects: 1, values: 2, maps: 3, lists: 4 } as const;
const OBJECT = { name: 2, className: 3, members: 5 } as const;
const VALUE = { text: 3, type: 5, isReference: 6 } as const;
/** Every kind has its index in field 1. Maps and lists have their members in field 2. */
const [INDEX, MEMBERS] = [1, 2];

// An object is spelt out wherever it is used, so a small file could stand for an enormous tree. The tree may
// cost so many times the file's bytes, plus an allowance, where each value costs its bytes and an overhead.
const MOST_GROWTH = 16;
const ALLOWANCE = 2 ** 22;
const OVERHEAD = 256;

/**
 * Tribuo's provenance as a tree of JSON, with Tribuo's own keys. Each object has its Java class as
 * `class-name`. Passwords are taken out.
 */
export function readProvenance(root: MessageReader): JsonObject {
  return new ProvenancePool(root).tree();
}

class ProvenancePool {
  readonly #root: MessageReader;
  readonly #objects: Map<string, MessageReader>;
  readonly #members: Map<number, MessageReader>;
  #bytesLeft: number;

  constructor(root: MessageReader) {
    this.#root = root;
    this.#bytesLeft = MOST_GROWTH * root.byteLength + ALLOWANCE;
    const objects = root.messages(ROOT.objects, 'ObjectProvenanceProto');
    this.#objects = new Map(objects.map((object) => [object.string(OBJECT.name), object]));
    const members = [
      ...root.messages(ROOT.values, 'SimpleProvenanceProto'),
      ...root.messages(ROOT.maps, 'MapProvenanceProto'),
      ...root.messages(ROOT.lists, 'ListProvenanceProto'),
    ];
    this.#members = new Map(members.map((member) => [member.int32(INDEX), member]));
  }

  /** The first object is the one that the rest describe. */
  tree(): JsonObject {
    const [first] = this.#objects.values();
    if (!first) throw this.#root.invalid('it is empty');
    return this.#spell(first, 0) as JsonObject;
  }

  #spell(message: MessageReader, depth: number): Json {
    this.#bytesLeft -= message.byteLength + OVERHEAD;
    if (depth > MOST_NESTING || this.#bytesLeft < 0) {
      throw new StemmaError(
        'LIMIT',
        `The provenance is nested more than ${MOST_NESTING} deep, or repeats itself far more than Tribuo's does.`,
      );
    }
    switch (message.name) {
      case 'ObjectProvenanceProto':
        return {
          'class-name': message.string(OBJECT.className),
          ...this.#map(message, OBJECT.members, depth),
        };
      case 'MapProvenanceProto':
        return this.#map(message, MEMBERS, depth);
      case 'ListProvenanceProto':
        return message.int32s(MEMBERS).map((index) => this.#follow(this.#members, index, depth + 1));
      default:
        return message.bool(VALUE.isReference)
          ? this.#follow(this.#objects, message.string(VALUE.text), depth)
          : primitiveOf(message);
    }
  }

  #map(message: MessageReader, field: number, depth: number): JsonObject {
    const entries = message.messages(field, 'map entry').map((entry) => {
      const [key, value] = [entry.string(1), this.#follow(this.#members, entry.int32(2), depth + 1)];
      return [key, /password/i.test(key) && value !== '' ? '***' : value];
    });
    return Object.fromEntries(entries);
  }

  #follow<Key>(pool: Map<Key, MessageReader>, key: Key, depth: number): Json {
    const message = pool.get(key);
    if (!message) throw this.#root.invalid(`it refers to ${quote(key)}, which it does not hold`);
    return this.#spell(message, depth);
  }
}

/** A number that JSON would change, such as a 64-bit seed, stays text. */
function primitiveOf(value: MessageReader): Json {
  const [text, type] = [value.string(VALUE.text), value.string(VALUE.type)];
  if (type.endsWith('.BooleanProvenance')) return text === 'true';
  if (/\.(Byte|Short|Int|Long)Provenance$/.test(type) && Number.isSafeInteger(Number(text)))
    return Number(text);
  if (/\.(Float|Double)Provenance$/.test(type) && Number.isFinite(Number(text))) return Number(text);
  return text.replace(/(\/\/[^\s/:@]*:)[^\s/]*@/g, '$1***@').replace(/\b(password|pwd)=[^&;]*/gi, '$1=***');
}
