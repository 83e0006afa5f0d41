// Every call, declared once. The enclave checks requests against these schemas, and the types of its handlers
// and of the client's calls both follow from them.
import * as v from 'valibot';
import type { ComponentConfig } from '../../core/components/component.js';
import { isRecord } from '../../core/json.js';
import type { ModelProvenance } from '../../core/provenance.js';
import { type Prediction, TASKS, type Task } from '../../core/tasks.js';
import type { EvaluationJson } from '../../evaluate/evaluation.js';
import type { Explanation } from '../../explain/explanation.js';
import type { NamedCentroid } from '../../learn/cluster/named-centroids.js';
import type { Description } from '../../workflow/describe.js';
import type { DataReport } from '../../workflow/inspect-data.js';
import type { PlanningOptions } from '../../workflow/plan-training.js';
import type { CatalogOptions } from '../../workflow/recipe.js';

/** What the client is told of an upload. */
export interface UploadInfo {
  readonly kind: 'upload';
  readonly id: string;
  readonly name: string;
  readonly bytes: number;
}

/** What the client is told of a model. */
export interface ModelInfo {
  readonly kind: 'model';
  readonly id: string;
  /** The size of its file. */
  readonly bytes: number;
  readonly fingerprint: string;
  readonly features: number;
  readonly outputNames: readonly string[];
  readonly provenance: ModelProvenance;
}

/** An evaluation as it is sent. */
export interface SentEvaluation {
  readonly json: EvaluationJson;
  readonly text: string;
  readonly confusion?: {
    readonly labels: readonly string[];
    readonly counts: readonly (readonly number[])[];
  };
}

/** A trainer as the enclave would run it. */
export interface TrainerDescription extends Description {
  readonly tasks: readonly Task[];
  /** Its type and every option, with the defaults filled in. */
  readonly config: ComponentConfig;
}

const id = v.string();
const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const names = v.array(v.string());

/** An object that the library goes on to check. `v.record` would drop keys such as `constructor`. */
const fields = v.custom<Record<string, unknown>>(isRecord, 'Invalid type: Expected an object');
const component = v.union([v.string(), fields]);

const running = { threads: v.optional(v.number()) };
const reading = { ...running, skipBadRows: v.optional(v.boolean()) };

/** The options that a client may set. Those that would load code, such as `components`, are not among them. */
const planning = {
  ...reading,
  task: v.optional(v.string()),
  target: v.optional(v.union([v.string(), names])),
  columns: v.optional(names),
  ignore: v.optional(names),
  types: v.optional(fields),
  weight: v.optional(v.string()),
  ngram: v.optional(v.number()),
  recipe: v.optional(fields),
  learner: v.optional(component),
  settings: v.optional(fields),
  seed: v.optional(v.number()),
} satisfies Record<Exclude<keyof PlanningOptions, keyof CatalogOptions | 'signal' | `on${string}`>, unknown>;

/** How to read the bytes and items of an upload. */
const layout = v.variant('form', [
  // The bytes are these files, one after another. The first is the data, and the format may name the others.
  v.object({
    form: v.literal('file'),
    format: fields,
    files: v.pipe(v.array(v.object({ name: v.string(), size: count })), v.minLength(1)),
  }),
  // The bytes are documents, one after another, and the items are the `FolderPart`s that list them.
  v.object({
    form: v.literal('folder'),
    encoding: v.optional(v.string()),
    task: v.optional(v.picklist(TASKS)),
  }),
  // The items are rows or samples.
  v.object({ form: v.literal('items'), task: v.optional(v.picklist(TASKS)) }),
]);

/** How to read the bytes and items of an upload. */
export type Layout = v.InferOutput<typeof layout>;

/** Some documents of one folder. */
export interface FolderPart {
  readonly folder: string;
  readonly label?: string;
  readonly names: readonly string[];
  readonly sizes: readonly number[];
}

function call<Entries extends v.ObjectEntries>(entries: Entries) {
  const request = v.strictObject(entries);
  // The response is a type alone: it comes from code that the client has attested.
  return { gives: <Response>() => ({ request }) as { request: typeof request; response: Response } };
}

/** The calls by name. */
export const calls = {
  startUpload: call({ name: v.string() }).gives<string>(),
  append: call({
    upload: id,
    bytes: v.optional(v.instance(Uint8Array<ArrayBufferLike>)),
    items: v.optional(v.array(v.unknown())),
  }).gives<void>(),
  finishUpload: call({ upload: id, layout }).gives<UploadInfo>(),
  inspect: call({ data: id, ...planning }).gives<DataReport>(),
  describe: call({ learner: component }).gives<TrainerDescription>(),
  train: call({ data: v.optional(id), validation: v.optional(id), ...planning }).gives<ModelInfo>(),
  evaluate: call({ model: id, data: id, ...reading }).gives<SentEvaluation>(),
  centroids: call({ model: id, top: v.optional(v.number()) }).gives<NamedCentroid[]>(),
  predict: call({ model: id, input: v.unknown() }).gives<Prediction>(),
  predictAll: call({ model: id, inputs: v.array(v.unknown()), ...running }).gives<Prediction[]>(),
  startPredicting: call({ model: id, data: id, ...reading }).gives<string>(),
  /** Gives none once all have been taken. */
  nextPredictions: call({ cursor: id }).gives<Prediction[]>(),
  explain: call({ model: id, input: v.unknown(), options: fields, ...running }).gives<Explanation>(),
  /** Gives the next piece of the model's file. */
  download: call({ model: id, offset: count }).gives<Uint8Array>(),
  list: call({}).gives<(UploadInfo | ModelInfo)[]>(),
  findUpload: call({ upload: id }).gives<UploadInfo>(),
  findModel: call({ model: id }).gives<ModelInfo>(),
  delete: call({ object: id }).gives<void>(),
};

export type CallName = keyof typeof calls;
export type RequestOf<Name extends CallName> = v.InferOutput<(typeof calls)[Name]['request']>;
export type ResponseOf<Name extends CallName> = (typeof calls)[Name]['response'];
