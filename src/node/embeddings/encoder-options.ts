import { type Options, option } from '../../core/components/option.js';
import { wrongOption } from '../../core/components/validation.js';
import { suggest } from '../../core/suggest.js';

/** The options of every component that runs an encoder. */
export const encoderOptions = {
  model: option.string({
    incidental: true,
    help: 'A Hugging Face name such as Xenova/all-MiniLM-L6-v2, an ONNX file, or a folder that holds one.',
  }),
  file: option.string({
    optional: true,
    incidental: true,
    help: 'The ONNX file within the Hugging Face model or the folder. By default onnx/model.onnx.',
  }),
  revision: option.string({
    optional: true,
    incidental: true,
    help: 'The branch, tag or commit of a Hugging Face model. Training records the commit.',
  }),
  tokenizer: option.string({
    optional: true,
    incidental: true,
    help: 'The path of the tokenizer.json. By default the one that comes with the encoder.',
  }),
  sha256: option.string({
    optional: true,
    help: 'The SHA-256 that the encoder must have. Training records it.',
  }),
  tokenizerSha256: option.string({
    optional: true,
    help: 'The SHA-256 that the tokenizer must have. Training records it.',
  }),
  maxLength: option.integer({
    default: 256,
    min: 8,
    max: 32_768,
    help: 'The most tokens that the encoder reads at once. Time grows with it, and most encoders stop at 512.',
  }),
  normalize: option.boolean({ default: true, help: 'Scales each vector to a length of 1.' }),
  prefix: option.string({ default: 'bert', help: 'Features are named PREFIX=0, PREFIX=1 and so on.' }),
  batchSize: option.integer({
    optional: true,
    incidental: true,
    min: 1,
    help: 'The most inputs in one run of the encoder. By default about 1,024 tokens, which suits a CPU.',
  }),
  cache: option.string({
    optional: true,
    incidental: true,
    help: 'A folder that keeps embeddings, so that no text is encoded twice.',
  }),
  session: option.record(option.json(), {
    optional: true,
    incidental: true,
    help: 'Session options of ONNX Runtime, such as executionProviders and intraOpNumThreads.',
  }),
};

/** The values of {@link encoderOptions}. */
export type EncoderOptions = Options<typeof encoderOptions>;

/** A model file may come from anyone, so the options that make the runtime write or load files are left out. */
const SESSION_OPTIONS = [
  'enableCpuMemArena',
  'enableMemPattern',
  'executionMode',
  'executionProviders',
  'graphOptimizationLevel',
  'interOpNumThreads',
  'intraOpNumThreads',
  'logSeverityLevel',
];

/** What may be said of an execution provider. Some have settings that name a library to load. */
const PROVIDER_OPTIONS = ['name', 'deviceId', 'useArena', 'coreMlFlags', 'preferredLayout'];

/** Refuses session options that are unknown or unsafe. `owner` is the component's type, for the error. */
export function checkSessionOptions({ session = {} }: EncoderOptions, owner: string): void {
  requireKnown(session, SESSION_OPTIONS, `${owner}.session`);
  for (const provider of [session.executionProviders].flat()) {
    if (typeof provider !== 'object' || provider === null) continue;
    requireKnown(provider, PROVIDER_OPTIONS, `${owner}.session.executionProviders`);
  }
}

function requireKnown(given: object, known: readonly string[], path: string): void {
  const unknown = Object.keys(given).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  throw wrongOption(`${path}.${unknown}`, `unsupported session option. ${suggest(unknown, known)}`);
}
