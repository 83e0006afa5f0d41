// An encoder small enough to follow by hand: the vector of the token with id i is [i, 1].
import { MessageWriter } from '../../../src/interop/protobuf/message-writer.js';

const [FLOAT, INT32, INT64] = [1, 6, 7];
const PIECES = ['[UNK]', '[CLS]', '[SEP]', 'a', 'good', 'bad', '##ly', 'fine', 'awful'];

/** A tokenizer.json. */
export function toyTokenizer({ lowercase = true, framed = true } = {}) {
  return JSON.stringify({
    added_tokens: [],
    normalizer: { type: 'BertNormalizer', clean_text: true, handle_chinese_chars: true, lowercase },
    pre_tokenizer: { type: 'BertPreTokenizer' },
    post_processor: framed ? { type: 'BertProcessing', cls: ['[CLS]', 1], sep: ['[SEP]', 2] } : null,
    decoder: null,
    model: {
      type: 'WordPiece',
      unk_token: '[UNK]',
      continuing_subword_prefix: '##',
      vocab: Object.fromEntries(PIECES.map((piece, id) => [piece, id])),
    },
  });
}

export const toyWeights = (scale = 1) => Float32Array.from(PIECES.flatMap((_, id) => [scale * id, 1]));

function port(name, type, sizes) {
  const shape = new MessageWriter();
  for (const size of sizes) {
    const dimension = new MessageWriter();
    shape.message(1, typeof size === 'number' ? dimension.int64(1, size) : dimension.string(2, size));
  }
  const tensor = new MessageWriter().int32(1, type).message(2, shape);
  return new MessageWriter().string(1, name).message(2, new MessageWriter().message(1, tensor));
}

function node(operator, inputs, outputs) {
  const writer = new MessageWriter().string(4, operator);
  for (const input of inputs) writer.string(1, input);
  for (const output of outputs) writer.string(2, output);
  return writer;
}

/** An ONNX file. `weightsFile` names a file of {@link toyWeights} to use instead of holding them. */
export function toyGraph(options = {}) {
  const { scale, weightsFile, quantised, narrow } = options;
  const { input = 'input_ids', output = 'last_hidden_state', shape = ['batch', 'sequence'] } = options;
  const table = new MessageWriter().int64s(1, [PIECES.length, 2]).int32(2, FLOAT).string(8, 'table');
  if (weightsFile)
    table.message(13, new MessageWriter().string(1, 'location').string(2, weightsFile)).int32(14, 1);
  else table.bytes(9, toyWeights(scale));
  const graph = new MessageWriter().message(
    1,
    node('Gather', ['table', input], [quantised ? 'exact' : output]),
  );
  if (quantised) {
    graph.message(1, node('DynamicQuantizeLinear', ['exact'], ['bytes', 'step', 'zero']));
    graph.message(1, node('DequantizeLinear', ['bytes', 'step', 'zero'], [output]));
  }
  graph.string(2, 'toy').message(5, table);
  graph
    .message(11, port(input, narrow ? INT32 : INT64, shape))
    .message(12, port(output, FLOAT, [...shape, 2]));
  return new MessageWriter()
    .int64(1, 8)
    .message(7, graph)
    .message(8, new MessageWriter().int64(2, 13))
    .finish();
}

/** Writes an encoder into a folder of a scratch folder, and returns that folder's path. */
export function writeToyEncoder(scratch, folder, options) {
  scratch.write(`${folder}/model.onnx`, toyGraph(options));
  scratch.write(`${folder}/tokenizer.json`, toyTokenizer(options));
  return scratch.path(folder);
}
