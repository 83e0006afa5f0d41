// node:crypto parses and verifies certificates, but does not show their private extensions.
import type { X509Certificate } from 'node:crypto';

interface Element {
  readonly tag: number;
  readonly content: Buffer;
}

const EXTENSIONS_TAG = 0xa3;

/** The value of each extension of a certificate, by its dotted object identifier. */
export function extensionsOf({ raw }: X509Certificate): Map<string, Buffer> {
  const [signedPart] = elementsOf(elementsOf(raw)[0].content);
  const wrapper = elementsOf(signedPart.content).find(({ tag }) => tag === EXTENSIONS_TAG);
  const extensions = wrapper ? elementsOf(elementsOf(wrapper.content)[0].content) : [];
  return new Map(
    extensions.map(({ content }) => {
      // The identifier, an optional flag, and the value.
      const fields = elementsOf(content);
      return [dotted(fields[0].content), fields[fields.length - 1].content];
    }),
  );
}

/** The number in an extension's value that is a small DER integer. */
export function integerIn(value: Buffer): number {
  const [{ content }] = elementsOf(value);
  return content.readUIntBE(0, content.length);
}

/** The DER elements that follow one another in some bytes. */
function elementsOf(bytes: Buffer): Element[] {
  const elements: Element[] = [];
  for (let position = 0; position < bytes.length; ) {
    const first = bytes.readUInt8(position + 1);
    const lengthBytes = first < 0x80 ? 0 : first - 0x80;
    const start = position + 2 + lengthBytes;
    const end = start + (first < 0x80 ? first : bytes.readUIntBE(position + 2, lengthBytes));
    elements.push({ tag: bytes[position], content: bytes.subarray(start, end) });
    position = end;
  }
  return elements;
}

/** An identifier is numbers in base 128, of which the first holds two. */
function dotted(identifier: Buffer): string {
  const numbers = [Math.floor(identifier[0] / 40), identifier[0] % 40];
  let number = 0;
  for (const byte of identifier.subarray(1)) {
    number = number * 128 + (byte & 0x7f);
    if (byte >= 0x80) continue;
    numbers.push(number);
    number = 0;
  }
  return numbers.join('.');
}
