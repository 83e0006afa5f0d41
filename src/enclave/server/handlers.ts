// What each call does, which is little more than to call the library.
import { platform } from '#platform';
import type { RunOptions } from '../../compute/run.js';
import type { Source } from '../../core/data/source.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { ConfusionMatrix } from '../../evaluate/confusion-matrix.js';
import { evaluate } from '../../evaluate/evaluate.js';
import type { Evaluation } from '../../evaluate/evaluation.js';
import { type ExplainOptions, explain } from '../../explain/explain.js';
import { centroidsOf } from '../../learn/cluster/named-centroids.js';
import { modelPieces } from '../../store/write-model.js';
import { describeClass } from '../../workflow/describe.js';
import { inspectData } from '../../workflow/inspect-data.js';
import { trainerFor } from '../../workflow/learner.js';
import type { PlanningOptions } from '../../workflow/plan-training.js';
import { type ComponentJson, Recipe, type RecipeJson } from '../../workflow/recipe.js';
import { train } from '../../workflow/train.js';
import { MOST_MAIL_CONTENT } from '../limits.js';
import type {
  CallName,
  ModelInfo,
  RequestOf,
  ResponseOf,
  SentEvaluation,
  UploadInfo,
} from '../protocol/calls.js';
import { EnclaveCatalog } from './enclave-catalog.js';
import type { Entry, ObjectTable } from './objects.js';
import { PredictionCursor } from './prediction-cursor.js';
import { StoredUpload } from './stored-upload.js';

/** What a handler knows of its call. */
export interface CallContext {
  readonly run: Required<Omit<RunOptions, 'threads'>>;
  /** The size of the request as it was sent. */
  readonly requestBytes: number;
}

/** A function for every call. */
export type Handlers = {
  readonly [Name in CallName]: (
    request: RequestOf<Name>,
    context: CallContext,
  ) => ResponseOf<Name> | Promise<ResponseOf<Name>>;
};

/** A piece of a download fits in one mail with its wrapping. */
const DOWNLOAD_BYTES = MOST_MAIL_CONTENT - 1024;
const MOST_CONFUSED_LABELS = 1000;

/** The handlers of one client's calls. */
export function handlersOver(objects: ObjectTable): Handlers {
  const catalog = new EnclaveCatalog(objects);
  const modelOf = (id: string) => objects.get('model', id).value;
  const sourceOf = (id: string): Source =>
    catalog.build({ type: 'upload', name: objects.get('upload', id).value.name, id });
  const planningOf = (given: Omit<RequestOf<'inspect'>, 'data'>, { run }: CallContext) => ({
    ...(onThisMachine(given) as PlanningOptions),
    ...run,
    recipe: given.recipe && new Recipe(given.recipe as RecipeJson, { catalog }),
    catalog,
  });

  return {
    startUpload: ({ name }, { requestBytes }) =>
      objects.add('upload', new StoredUpload(name), requestBytes).id,

    append({ upload, bytes, items }, { requestBytes }) {
      const entry = objects.get('upload', upload);
      objects.grow(entry, requestBytes);
      entry.value.append(bytes, items);
    },

    finishUpload({ upload, layout }) {
      const entry = objects.get('upload', upload);
      entry.value.finish(layout);
      return uploadInfo(entry);
    },

    inspect: ({ data, ...given }, context) => inspectData(sourceOf(data), planningOf(given, context)),

    describe({ learner }) {
      const trainer = trainerFor(learner as ComponentJson, () => catalog);
      return {
        ...describeClass(catalog.classOf(trainer.type)),
        tasks: trainer.tasks,
        config: trainer.toJSON(),
      };
    },

    async train({ data, validation, ...given }, context) {
      objects.requireRoom();
      const options = planningOf(given, context);
      const source = data === undefined ? options.recipe?.source : sourceOf(data);
      if (!source)
        throw new StemmaError('BAD_OPTION', 'Give the data to train on, or a recipe that has a source.');
      const model = await train(source, {
        ...options,
        validation: validation === undefined ? undefined : sourceOf(validation),
      });
      context.run.signal.throwIfAborted();
      const bytes = modelPieces(model).reduce((sum, piece) => sum + piece.length, 0);
      return modelInfo(objects.add('model', model, bytes));
    },

    async evaluate({ model, data, ...given }, { run }) {
      const options = { ...onThisMachine(given), ...run, keepInputs: false };
      return sendable(await evaluate(modelOf(model), sourceOf(data), options));
    },

    centroids: ({ model, top }) => centroidsOf(modelOf(model), { top }),

    predict: ({ model, input }) => modelOf(model).predict(input),

    predictAll: ({ model, inputs, ...given }, { run }) =>
      modelOf(model).predictAll(inputs, { ...onThisMachine(given), signal: run.signal }),

    startPredicting({ model, data, ...given }) {
      return objects.add('cursor', new PredictionCursor(modelOf(model), sourceOf(data), onThisMachine(given)))
        .id;
    },

    nextPredictions: ({ cursor }, { run }) => objects.get('cursor', cursor).value.next(run),

    explain({ model, input, options, ...given }, { run }) {
      const build = (name: string, kind: string): unknown =>
        options[name] && catalog.build(options[name], { kind, path: `explain.${name}` });
      const parts = {
        tokenizer: build('tokenizer', 'tokenizer'),
        explanationTrainer: build('explanationTrainer', 'trainer'),
      };
      return explain(modelOf(model), input, {
        ...options,
        ...parts,
        ...onThisMachine(given),
        ...run,
      } as ExplainOptions);
    },

    download: ({ model, offset }) => slice(modelPieces(modelOf(model)), offset, offset + DOWNLOAD_BYTES),

    list: () =>
      [...objects].flatMap<UploadInfo | ModelInfo>((entry) =>
        entry.kind === 'upload' ? uploadInfo(entry) : entry.kind === 'model' ? modelInfo(entry) : [],
      ),

    findUpload: ({ upload }) => uploadInfo(objects.get('upload', upload)),

    findModel: ({ model }) => modelInfo(objects.get('model', model)),

    delete: ({ object }) => objects.delete(object),
  };
}

/** A client may ask for fewer threads than the enclave would use, and not for more. */
function onThisMachine<Given extends { readonly threads?: number }>(given: Given): Given {
  return { ...given, threads: Math.min(given.threads ?? platform.threads, platform.threads) };
}

function uploadInfo({ id, bytes, value }: Entry<'upload'>): UploadInfo {
  return { kind: 'upload', id, bytes, name: value.name };
}

function modelInfo({ id, bytes, value }: Entry<'model'>): ModelInfo {
  const { fingerprint, features, outputNames, provenance } = value;
  return { kind: 'model', id, bytes, fingerprint, features: features.size, outputNames, provenance };
}

function sendable(evaluation: Evaluation): SentEvaluation {
  const matrix = 'confusion' in evaluation ? evaluation.confusion : undefined;
  const fits = matrix instanceof ConfusionMatrix && matrix.labels.length <= MOST_CONFUSED_LABELS;
  const confusion = fits ? { labels: matrix.labels, counts: matrix.toArray() } : undefined;
  return { json: evaluation.toJSON(), text: String(evaluation), confusion };
}

/** A range of the bytes that some pieces make up together. */
function slice(pieces: readonly Uint8Array[], start: number, end: number): Uint8Array {
  let passed = 0;
  const parts = pieces.map((piece) => {
    const part = piece.subarray(Math.max(start - passed, 0), Math.max(end - passed, 0));
    passed += piece.length;
    return part;
  });
  return Buffer.concat(parts);
}
