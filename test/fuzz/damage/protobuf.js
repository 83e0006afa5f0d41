import { BinaryReader, BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { damageBytes, STRETCHED_LENGTH } from './bytes.js';
import { oneIn, pick, repeatedly } from './choose.js';

const INTEGERS = [0, 1, -1, 2, 7, 1e5, 2 ** 24, 2 ** 31 - 1, 2 ** 32, 2n ** 63n - 1n];

/** The fields of a message, or none if the bytes are not one. */
function fieldsOf(bytes) {
  const [wire, fields] = [new BinaryReader(bytes), []];
  try {
    while (wire.pos < wire.len) {
      const [number, type] = wire.tag();
      fields.push({
        number,
        type,
        payload: type === WireType.LengthDelimited ? wire.bytes() : wire.skip(type),
      });
    }
    return fields;
  } catch {
    return [];
  }
}

function messageOf(fields) {
  const wire = new BinaryWriter();
  for (const { number, type, payload } of fields)
    wire.tag(number, type)[type === WireType.LengthDelimited ? 'bytes' : 'raw'](payload);
  return wire.finish();
}

/** What stands in place of a field. */
function changedField(random, field) {
  const { type, payload } = field;
  if (oneIn(random, 12))
    return pick(random, [[], [field, field], [{ ...field, number: 1 + random.integer(9) }]]);
  if (oneIn(random, 100)) return Array(Math.ceil(STRETCHED_LENGTH / (payload.length + 2))).fill(field);
  if (type === WireType.LengthDelimited) return [{ ...field, payload: changedMessage(random, payload) }];
  const integer = new BinaryWriter().int64(pick(random, INTEGERS)).finish();
  return [
    {
      ...field,
      payload: type === WireType.Varint ? integer : payload.map(() => pick(random, [0, 0x7f, 0xff])),
    },
  ];
}

function changedMessage(random, bytes) {
  const fields = fieldsOf(bytes);
  if (fields.length === 0 || oneIn(random, 30)) return damageBytes(random, bytes);
  // Of two fields the longer is taken, since it has more inside it.
  const [one, other] = [random.integer(fields.length), random.integer(fields.length)];
  const at = fields[one].payload.length > fields[other].payload.length ? one : other;
  return messageOf([...fields.slice(0, at), ...changedField(random, fields[at]), ...fields.slice(at + 1)]);
}

/** A copy of a message with a few fields changed at any depth, and the lengths around them made true again. */
export const damageProtobuf = (random, bytes) => repeatedly(random, bytes, changedMessage);
