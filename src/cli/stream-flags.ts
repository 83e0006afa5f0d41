import { rm } from 'node:fs/promises';
import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import type { Source } from '../core/data/source.js';
import type { Model } from '../core/model/model.js';
import { StemmaError } from '../errors/stemma-error.js';
import type { StreamingOptions } from '../node/train-streaming.js';
import type { Plan } from '../workflow/plan.js';
import { wholeNumber } from './flags.js';

/** The flags of streaming and of continued training. */
export interface StreamFlags
  extends Pick<StreamingOptions, 'hashDimension' | 'checkpoint' | 'checkpointSeconds'> {
  readonly stream?: boolean;
  readonly from?: string;
  readonly out?: string;
}

/** Declares {@link StreamFlags}, but for `--out`. */
export function addStreamFlags(command: Command): Command {
  const streaming = (flags: string, help: string): Option =>
    new Option(flags, help).implies({ stream: true });
  return command
    .optionsGroup('Streaming (linear models):')
    .option('--stream', 'train in constant memory, on hashed words')
    .addOption(streaming('--from <model>', 'train this model further'))
    .addOption(
      streaming('--hash-dimension <n>', 'how many buckets words are hashed into').argParser(wholeNumber),
    )
    .addOption(
      streaming('--checkpoint <file>', 'keep progress in this file, and resume from it if it is there'),
    )
    .option('--checkpoint-seconds <n>', 'the least time between two checkpoints (default: 30)', wholeNumber);
}

/** A training that streams, planned and ready to start. */
export interface Streaming {
  readonly plan: Plan;
  train(): Promise<Model>;
  /** Call this once the model is safe. */
  forgetCheckpoint(): Promise<void>;
}

/** Plans a streaming training, if the flags ask for one. */
export async function streamingFor(
  source: Source,
  given: StreamingOptions,
  { stream, hashDimension, checkpoint, checkpointSeconds, out }: StreamFlags,
): Promise<Streaming | undefined> {
  if (!stream) return undefined;
  if (checkpoint !== undefined && out !== undefined && resolve(checkpoint) === resolve(out))
    throw new StemmaError('BAD_OPTION', '--checkpoint and --out must name different files.');
  const { planWindows, streamByPlan } = await import('../node/train-streaming.js');
  const options = { ...given, hashDimension, checkpoint, checkpointSeconds };
  const plan = await planWindows(source, options);
  return {
    plan,
    train: () => streamByPlan(source, plan, options),
    forgetCheckpoint: async () => (checkpoint === undefined ? undefined : rm(checkpoint, { force: true })),
  };
}
