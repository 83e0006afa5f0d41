import * as v from 'valibot';
import { sha256 } from '../../compute/sha256.js';
import type { TypedArray } from '../../compute/typed-arrays.js';
import type { Catalog } from '../../core/components/catalog.js';
import { canonicalJson, mapValues } from '../../core/json.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { encodeSafetensors, Safetensors } from '../../store/safetensors.js';
import { originOf, originSchema, planToResume } from './checkpoint-origin.js';
import type { WindowPlan } from './window-plan.js';

const FORMAT_NAME = 'stemma-checkpoint';
const FORMAT_VERSION = 1;

/** Where a checkpoint is kept. */
export interface CheckpointPlace {
  /** Names it in errors. */
  readonly file: string;
  /** The least time between two saves. */
  readonly seconds: number;
  read(): Promise<Uint8Array | undefined>;
  /** Replaces what is there only once all of it is written. */
  write(pieces: readonly Uint8Array[]): Promise<void>;
}

const positionSchema = v.object({ origin: originSchema, data: v.string(), windows: v.number() });

/** A training by its origin and the SHA-256 of its data, and how many windows it has learned. */
type Position = v.InferOutput<typeof positionSchema>;

type State = Readonly<Record<string, TypedArray>>;

/** Saves and restores the state of one training. A checkpoint of any other is refused, and never overwritten. */
export class Checkpoints {
  #savedAt = Number.NEGATIVE_INFINITY;

  /** @param request The SHA-256 of the options that the user gave. */
  constructor(
    private readonly place: CheckpointPlace,
    private readonly request: string,
    private readonly catalog: Catalog,
  ) {}

  /**
   * The plan to train by: the given one, or the checkpoint's if the same options gave another in its day.
   * Refuses a checkpoint that is of no use, as far as that can be told before the data is read.
   */
  async settle(plan: WindowPlan): Promise<WindowPlan> {
    const origin = (await this.#read())?.position.origin;
    const settled = origin ? planToResume(origin, plan, this.request, this.catalog) : plan;
    if (!settled) throw this.#refusal('The checkpoint is from other options.');
    return settled;
  }

  /** Overwrites `state` from the checkpoint if there is one. Returns how many windows have been learned. */
  async restore(data: string, state: State): Promise<number> {
    const saved = await this.#read();
    if (!saved) return 0;
    if (saved.position.data !== data) throw this.#refusal('The checkpoint is from other data.');
    for (const [name, array] of Object.entries(state)) {
      const tensor = saved.state[name];
      if (tensor?.length !== array.length) throw this.#refusal('The checkpoint does not fit this model.');
      array.set(tensor);
    }
    return saved.position.windows;
  }

  /** Saves on the first call, and then whenever enough time has passed. */
  async saveIfDue(plan: WindowPlan, data: string, windows: number, state: State): Promise<void> {
    if (performance.now() - this.#savedAt < 1000 * this.place.seconds) return;
    const position = { origin: originOf(plan, this.request), data, windows };
    const metadata = {
      format: FORMAT_NAME,
      version: String(FORMAT_VERSION),
      position: JSON.stringify(position),
      checksum: checksumOf(position, state),
    };
    await this.place.write(encodeSafetensors(metadata, new Map(Object.entries(state))));
    this.#savedAt = performance.now();
  }

  async #read(): Promise<{ position: Position; state: State } | undefined> {
    const bytes = await this.place.read();
    if (!bytes) return undefined;
    const saved = parse(bytes);
    if (saved === 'newer') throw this.#refusal('The checkpoint is from a newer Stemma.');
    if (!saved) throw this.#refusal('This is not a checkpoint, or it is damaged.');
    return saved;
  }

  #refusal(problem: string): StemmaError {
    return new StemmaError('BAD_MODEL', `${problem} To start again, name another file or delete this one.`, {
      place: { file: this.place.file },
    });
  }
}

function checksumOf(position: Position, state: State): string {
  return sha256(canonicalJson({ position, state: mapValues(state, (tensor) => sha256(tensor)) }));
}

function parse(bytes: Uint8Array): { position: Position; state: State } | 'newer' | undefined {
  try {
    const file = new Safetensors(bytes);
    const { format, version, checksum } = file.metadata;
    if (format !== FORMAT_NAME) return undefined;
    if (Number(version) > FORMAT_VERSION) return 'newer';
    const position = v.parse(positionSchema, JSON.parse(String(file.metadata.position)));
    const state = Object.fromEntries(file.tensors());
    return checksum === checksumOf(position, state) ? { position, state } : undefined;
  } catch {
    return undefined;
  }
}
