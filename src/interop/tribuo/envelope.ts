// Tribuo serialises every object alike: a version, the name of a Java class, and its data in an `Any`.
import { StemmaError } from '../../errors/stemma-error.js';
import type { MessageReader } from '../protobuf/message-reader.js';
import { MessageWriter } from '../protobuf/message-writer.js';

const ENVELOPE = { version: 1, className: 2, data: 3 } as const;

/** The Java class of a serialised object. */
export function classOf(envelope: MessageReader): string {
  return envelope.string(ENVELOPE.className);
}

/** The data of a serialised object, which must be a message of the given type. */
export function openEnvelope(envelope: MessageReader, type: string): MessageReader {
  const version = envelope.int32(ENVELOPE.version);
  if (version === 0) return envelope.unpack(ENVELOPE.data, type);
  throw new StemmaError(
    'UNSUPPORTED',
    `The ${type} has version ${version}, and Stemma reads version 0. Write it with Tribuo 4.3.`,
  );
}

/** The data of a serialised object, of whatever type. */
export function contentOf(envelope: MessageReader): MessageReader {
  return envelope.any(ENVELOPE.data);
}

/** Serialises an object. `type` names the message with its package. The version is 0, which proto3 leaves out. */
export function writeEnvelope(className: string, type: string, data: MessageWriter): Uint8Array {
  return new MessageWriter().string(ENVELOPE.className, className).any(ENVELOPE.data, type, data).finish();
}
