import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import type { Run } from '../../compute/run.js';
import { createSha256, sha256 } from '../../compute/sha256.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { accessTo, chunksOf } from '../../formats/bytes.js';
import { Encoder } from '../../interop/bert/encoder.js';
import { EncoderGraph } from '../../interop/bert/encoder-graph.js';
import { loadTokenizerLibrary, PieceTokenizer } from '../../interop/bert/piece-tokenizer.js';
import { loadOnnxRuntime, openOnnxSession } from '../../interop/onnx-runtime.js';
import { unreadable } from '../sources/file-bytes.js';
import { findEncoderFiles } from './encoder-files.js';
import type { EncoderOptions } from './encoder-options.js';
import { requireSameFile } from './pretrained-file.js';

const PURPOSE = 'A BERT encoder';
const INSTALL = 'npm install --ignore-scripts onnxruntime-node @huggingface/tokenizers';

/** The most that Node reads at once, and that a protobuf message holds. */
const MOST_FILE_BYTES = 2 ** 31 - 1;

/** By default the runtime's idle threads spin. That gains 1% in batches, for 10% more CPU time. */
const NO_SPINNING = { session: { intra_op: { allow_spinning: '0' } } };

/** An encoder that is ready to run. */
export interface OpenEncoder {
  readonly encoder: Encoder;
  /** The options that identify its files. */
  readonly identity: Pick<EncoderOptions, 'sha256' | 'tokenizerSha256' | 'revision'>;
}

/** Finds, verifies and opens an encoder. The bytes that are hashed are the bytes that run. */
export async function openEncoder(options: EncoderOptions, run: Run): Promise<OpenEncoder> {
  const runtime = await loadOnnxRuntime(PURPOSE, INSTALL);
  const library = await loadTokenizerLibrary(PURPOSE, INSTALL);
  const files = await findEncoderFiles(options, run);
  const [graph, json] = [await readWhole(files.graph), await readWhole(files.tokenizer)];
  const externalData = await readExternalData(files.graph, graph);
  const identity = {
    sha256: await sha256OfAll([graph, ...externalData.map(({ data }) => data)], run),
    tokenizerSha256: sha256(json),
    revision: files.revision ?? options.revision,
  };
  requireSameFile('encoder', files.graph, identity.sha256, options.sha256);
  requireSameFile('tokenizer', files.tokenizer, identity.tokenizerSha256, options.tokenizerSha256);

  const tokenizer = new PieceTokenizer(library, json, files.tokenizer);
  const session = await openOnnxSession(runtime, graph, {
    name: files.graph,
    options: { intraOpNumThreads: run.threads, extra: NO_SPINNING, externalData, ...options.session },
  });
  const encoder = await Encoder.create({
    graph: new EncoderGraph(runtime, session, files.graph),
    tokenizer,
    maxLength: options.maxLength,
    // This operator takes one scale from a whole batch, which would let texts affect each other.
    batchSize: graph.includes('DynamicQuantize') ? 1 : options.batchSize,
  });
  return { encoder, identity };
}

/** The weights that PyTorch (`.data`) or Optimum (`_data`) has put in a file beside the graph. */
async function readExternalData(path: string, graph: Buffer): Promise<{ path: string; data: Buffer }[]> {
  const used = [`${path}.data`, `${path}_data`].filter((file) => graph.includes(basename(file)));
  return Promise.all(used.map(async (file) => ({ path: basename(file), data: await readWhole(file) })));
}

async function readWhole(file: string): Promise<Buffer> {
  const failed = (cause: unknown): never => {
    throw unreadable(file, cause);
  };
  const found = await stat(file).catch(failed);
  if (!found.isFile())
    throw new StemmaError('IO', 'This is not a file. Check the path.', { place: { file } });
  if (found.size <= MOST_FILE_BYTES) return readFile(file).catch(failed);
  throw new StemmaError('LIMIT', 'It is larger than 2 GB. Use a smaller or quantised encoder.', {
    place: { file },
  });
}

async function sha256OfAll(contents: readonly Uint8Array[], run: Run): Promise<string> {
  const hash = createSha256();
  for (const content of contents) {
    for await (const chunk of chunksOf(accessTo(content), {})) {
      hash.update(chunk);
      await run.pause();
    }
  }
  return hash.hex();
}
