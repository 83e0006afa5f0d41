import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readModel, StemmaError, train, writeModel } from '../../src/index.js';
import { encodeSafetensors, Safetensors } from '../../src/store/safetensors.js';
import { topicTexts } from '../support/texts.js';

const model = await train(topicTexts(12));
const bytes = writeModel(model);

function refusal(content) {
  try {
    readModel(content);
  } catch (error) {
    expect(error).toBeInstanceOf(StemmaError);
    return `${error.code}: ${error.message}`;
  }
  return 'opened';
}

it('has the safetensors layout: string metadata, and tensors that fill the file without gaps', () => {
  const length = Number(Buffer.from(bytes).readBigUInt64LE(0));
  const { __metadata__, ...tensors } = JSON.parse(Buffer.from(bytes.subarray(8, 8 + length)).toString());
  expect(Object.values(__metadata__).every((value) => typeof value === 'string')).toBe(true);
  let end = 0;
  for (const { dtype, shape, data_offsets } of Object.values(tensors)) {
    expect(data_offsets).toEqual([end, end + (shape[0] * Number(dtype.slice(1))) / 8]);
    end = data_offsets[1];
  }
  expect(8 + length + end).toBe(bytes.length);
});

it('is used in place, is written back unchanged, and opens at any alignment', () => {
  const loaded = readModel(bytes.buffer);
  expect(loaded.predictor.weights.buffer).toBe(bytes.buffer);
  expect(writeModel(loaded)).toEqual(bytes);
  expect(readModel(Buffer.concat([Buffer.of(0), bytes]).subarray(1)).predict('rocket')).toEqual(
    model.predict('rocket'),
  );
});

it('refuses every truncation as one', () => {
  for (let length = 1; length < bytes.length; length += 7)
    expect(refusal(bytes.subarray(0, length))).toMatch(/^BAD_MODEL: .*truncated/);
});

it('refuses a change to any byte, and bytes after its end', () => {
  for (let position = 0; position < bytes.length; position++) {
    expect(refusal(bytes.with(position, bytes[position] ^ (1 << (position % 8))))).toMatch(/^BAD_MODEL/);
  }
  expect(refusal(Buffer.concat([bytes, Buffer.of(0)]))).toContain('1 bytes follow its end');
});

it('asks for an upgrade to read a newer format', () => {
  const file = new Safetensors(bytes);
  expect(
    refusal(Buffer.concat(encodeSafetensors({ ...file.metadata, version: '2' }, file.tensors()))),
  ).toMatch(/format 2, which is newer.*Upgrade/);
});

it('refuses other files, and a model of another task', () => {
  expect(refusal(Buffer.from('label,text\nspam,hello\n'))).toContain('not a Stemma model');
  expect(refusal(Buffer.concat(encodeSafetensors({}, new Map())))).toContain('not a Stemma model');
  fc.assert(fc.property(fc.uint8Array(), (noise) => refusal(noise).startsWith('BAD_MODEL')));
  expect(() => readModel(bytes, { task: 'regress' })).toThrow(
    `The model's task is "classify", not "regress".`,
  );
});
