import type { Data } from '../../core/data/memory-source.js';
import { sourceOf } from '../../core/data/memory-source.js';
import type { Source } from '../../core/data/source.js';
import { evaluate } from '../../evaluate/evaluate.js';
import type { Evaluation } from '../../evaluate/evaluation.js';
import { centroidsOf, type NamedCentroid } from '../../learn/cluster/named-centroids.js';
import { nodeCatalog } from '../../node/catalog.js';
import { type DataReport, inspectData } from '../../workflow/inspect-data.js';
import { trainerFor } from '../../workflow/learner.js';
import { type ComponentJson, Recipe, type RecipeJson, recipeOf } from '../../workflow/recipe.js';
import { type TrainOptions, train } from '../../workflow/train.js';
import type { EnclaveClient, RemoteTrainOptions } from '../client/enclave-client.js';
import type { Upload } from '../client/upload.js';

type Options = Omit<RemoteTrainOptions, 'validation'>;

/** What the tutorials do with a model. */
export interface Trained<Handle> {
  readonly fingerprint: string;
  evaluate(data: Handle): Promise<Evaluation>;
  centroids(): Promise<NamedCentroid[]>;
  recipe(): Promise<RecipeJson>;
}

/** Where the tutorials run: in an enclave, or for comparison in this process. `Handle` stands for data there. */
export interface Workbench<Handle> {
  upload(data: Data<unknown>): Promise<Handle>;
  inspect(data: Handle, options: Options): Promise<DataReport>;
  describe(learner: ComponentJson): Promise<{ readonly config: object }>;
  train(data: Handle, options: Options): Promise<Trained<Handle>>;
  /** Trains on the data that the recipe names. */
  retrain(recipe: RecipeJson): Promise<Trained<Handle>>;
}

/** A workbench in an enclave, and a function that deletes all that was made on it. */
export function remoteWorkbench(enclave: EnclaveClient): Workbench<Upload> & { tidy(): Promise<void> } {
  const made: { delete(): Promise<void> }[] = [];
  const noted = <Made extends (typeof made)[number]>(object: Made): Made => {
    made.push(object);
    return object;
  };
  return {
    upload: (data) => enclave.upload(data).then(noted),
    inspect: (data, options) => enclave.inspect(data, options),
    describe: (learner) => enclave.describe(learner),
    train: (data, options) => enclave.train(data, options).then(noted),
    retrain: (recipe) => enclave.train({ recipe }).then(noted),
    tidy: async () => void (await Promise.allSettled(made.splice(0).map((object) => object.delete()))),
  };
}

/** A workbench that calls the library directly. */
export function localWorkbench(): Workbench<Source> {
  async function trainHere(data: Source, options: TrainOptions): Promise<Trained<Source>> {
    const model = await train(data, options);
    return {
      fingerprint: model.fingerprint,
      evaluate: (test) => evaluate(model, test, { keepInputs: false }),
      centroids: async () => centroidsOf(model),
      recipe: async () => recipeOf(model.provenance),
    };
  }
  return {
    upload: async (data) => sourceOf(data),
    inspect: inspectData,
    describe: async (learner) => ({ config: trainerFor(learner, nodeCatalog).toJSON() }),
    train: trainHere,
    retrain(json) {
      const recipe = new Recipe(json, { catalog: nodeCatalog() });
      return trainHere(recipe.source as Source, { recipe });
    },
  };
}
