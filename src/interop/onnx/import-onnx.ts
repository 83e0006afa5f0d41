import * as v from 'valibot';
import { sha256 } from '../../compute/sha256.js';
import type { CatalogEntry } from '../../core/components/catalog.js';
import { sourceOf } from '../../core/data/memory-source.js';
import type { Featurizer } from '../../core/features/featurizer.js';
import { type JsonObject, MOST_NESTING, nestsDeeperThan } from '../../core/json.js';
import type { Model } from '../../core/model/model.js';
import type { Task } from '../../core/tasks.js';
import { quote, quoteList, StemmaError } from '../../errors/stemma-error.js';
import { inferenceCatalog } from '../../store/inference-catalog.js';
import { provenanceSchema } from '../../store/model-format.js';
import { assembleModel, type ImportOptions, type Origin, targetsOf } from '../imported-model.js';
import { GraphRunner } from './graph-runner.js';
import { ONNX_TASKS, OnnxPredictor, type Wiring } from './onnx-predictor.js';
import { METADATA } from './onnx-schema.js';
import { type InputOptions, planInputs, readInputs } from './plan-inputs.js';
import { type OutputOptions, planOutput } from './plan-output.js';
import { type GraphFacts, readGraph } from './read-graph.js';

/** Options of {@link importOnnx}. Whatever is left out is read from the graph. */
export interface ImportOnnxOptions<Input = unknown, T extends Task = Task>
  extends ImportOptions<Input, T>,
    OutputOptions,
    Pick<InputOptions, 'features'> {
  /** For a graph that Stemma exported: the classes of your own that its featurizer uses. */
  readonly components?: readonly CatalogEntry[];
}

/**
 * Wraps an ONNX classifier or regressor as a model that can be evaluated, explained and saved. It runs in
 * ONNX Runtime, so it predicts with `predictAll`.
 *
 * @example
 * const model = await importOnnx(await readFile('iris.onnx'), { data: rows, target: 'species' });
 * console.log(String(await evaluate(model, testRows)));
 */
export async function importOnnx<Input = unknown, T extends Task = Task>(
  bytes: Uint8Array,
  given: ImportOnnxOptions<Input, T> = {},
): Promise<Model<Input, T>> {
  const facts = readGraph(bytes);
  const exported = readEntry<JsonObject>(facts, METADATA.provenance, provenanceSchema);
  const options = withDefaults(given as ImportOnnxOptions, facts, exported);
  const runner = await GraphRunner.open(facts.bytes);
  const ports = runner.session.inputMetadata;
  const inputs = readInputs(ports, facts, options);
  const output = await planOutput(runner, inputs, { ...options, targets: targetsOf(options) });
  const plan = await planInputs(inputs, output.task, options);
  const wiring: Wiring = {
    ...output,
    inputs,
    ...(ports.some(({ shape }) => shape?.[0] === 1) && { batchSize: 1 }),
  };
  // The model must not change when the caller reuses the bytes.
  const predictor = new OnnxPredictor(new Uint8Array(facts.bytes), wiring, runner);
  return assembleModel(predictor, plan, originOf(bytes, facts, exported), options) as Promise<
    Model<Input, T>
  >;
}

/** A graph that Stemma exported records its featurizer, so it takes raw input again. */
function withDefaults(
  given: ImportOnnxOptions,
  facts: GraphFacts,
  exported: JsonObject | undefined,
): ImportOnnxOptions<unknown, Wiring['task']> {
  const names = (key: string): string[] | undefined => readEntry(facts, key, v.array(v.string()));
  const asked = given.task ?? exported?.task;
  const task = ONNX_TASKS.find((known) => known === asked);
  if (asked !== undefined && !task) {
    throw new StemmaError(
      'UNSUPPORTED',
      `An ONNX model can be imported for ${quoteList(ONNX_TASKS)}, not for ${quote(asked)}.`,
    );
  }
  const restores = exported && !given.featurizer && !given.features;
  return {
    ...given,
    task,
    data: given.data && sourceOf(given.data),
    features: given.features ?? names(METADATA.features),
    labels: given.labels ?? names(METADATA.labels) ?? names(METADATA.targets) ?? facts.labels,
    output: given.output ?? facts.unzipped,
    featurizer: restores
      ? inferenceCatalog()
          .with(given.components)
          .build<Featurizer>(exported.featurizer, { kind: 'featurizer' })
      : given.featurizer,
  };
}

function readEntry<Value>({ metadata }: GraphFacts, key: string, schema: v.GenericSchema): Value | undefined {
  const text = metadata.get(key);
  if (text === undefined) return undefined;
  const { success, output } = v.safeParse(v.pipe(v.string(), v.parseJson()), text);
  if (success && !nestsDeeperThan(output, 3 * MOST_NESTING) && v.is(schema, output)) return output as Value;
  throw new StemmaError(
    'BAD_MODEL',
    `The graph's metadata ${quote(key)} is damaged. Export the model again.`,
  );
}

function originOf(
  bytes: Uint8Array,
  { producer, metadata }: GraphFacts,
  exported: JsonObject | undefined,
): Origin {
  const foreign = [...metadata].filter(([key]) => !key.startsWith('stemma.'));
  return {
    trainer: { type: 'onnx', producer, sha256: sha256(bytes) },
    imported: exported ?? Object.fromEntries(foreign),
    examples: Number((exported?.data as JsonObject | undefined)?.examples ?? 0),
    trainedAt: String(exported?.trainedAt ?? ''),
  };
}
