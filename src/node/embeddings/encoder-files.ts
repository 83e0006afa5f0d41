import { existsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Run } from '../../compute/run.js';
import { quoteList, StemmaError } from '../../errors/stemma-error.js';
import type { EncoderOptions } from './encoder-options.js';
import { cachedHubFile, isHubName } from './hub-cache.js';
import { findPretrained, requirePretrained } from './pretrained-file.js';

const GRAPH = 'onnx/model.onnx';
const TOKENIZER = 'tokenizer.json';

/** The local paths of an encoder's files. */
export interface EncoderFiles {
  readonly graph: string;
  readonly tokenizer: string;
  /** For a Hugging Face model, the commit that they belong to. */
  readonly revision?: string;
}

/** Finds the files that the options name, downloading them if need be. A local path comes before a Hub name. */
export async function findEncoderFiles(options: EncoderOptions, run: Run): Promise<EncoderFiles> {
  const { model, file } = options;
  const tokenizer = options.tokenizer === undefined ? undefined : requirePretrained(options.tokenizer);
  if (findPretrained(model) === undefined && isHubName(model) && !/\.onnx$/i.test(model)) {
    const wanted = { repository: model, revision: options.revision ?? 'main' };
    const { path: graph, commit: revision } = await cachedHubFile({ ...wanted, file: file ?? GRAPH }, run);
    const published = { ...wanted, revision, file: TOKENIZER };
    return { graph, revision, tokenizer: tokenizer ?? (await cachedHubFile(published, run)).path };
  }
  const path = requirePretrained(model);
  const isFolder = statSync(path).isDirectory();
  const graphs = (file === undefined ? [GRAPH, 'model.onnx'] : [file]).map((name) => join(path, name));
  const graph = isFolder ? firstOf(graphs, path, 'file') : path;
  const folders = [dirname(graph), isFolder ? path : join(dirname(graph), '..')];
  const tokenizers = folders.map((folder) => join(folder, TOKENIZER));
  return { graph, tokenizer: tokenizer ?? firstOf(tokenizers, path, 'tokenizer') };
}

function firstOf(paths: readonly string[], model: string, optionName: string): string {
  const found = paths.find(existsSync);
  if (found !== undefined) return found;
  throw new StemmaError(
    'IO',
    `Found none of ${quoteList([...new Set(paths)])}. Say where it is with the option "${optionName}".`,
    { place: { file: model } },
  );
}
