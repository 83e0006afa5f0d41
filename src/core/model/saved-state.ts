import * as v from 'valibot';
import type { TypedArray, TypedArrayType } from '../../compute/typed-arrays.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import type { Catalog } from '../components/catalog.js';
import type { JsonObject } from '../json.js';

/** What a predictor or transformer has learned, as a model file holds it. */
export interface SavedState {
  /** Names the {@link Restorer}. */
  readonly type: string;
  /** Small facts. Numbers that can be NaN or infinite belong in a tensor, as JSON cannot hold them. */
  readonly fields?: JsonObject;
  readonly tensors?: Readonly<Record<string, TypedArray>>;
  /** The states of the predictors or transformers that this one is made of. */
  readonly parts?: readonly SavedState[];
}

/** The static side of a predictor's or transformer's class: it makes one from what `save` returned. */
export interface Restorer {
  readonly type: string;
  /** Must check that indices lie in range and that structures end, since a file can hold anything. */
  restore(state: StateReader): object;
}

/** Checked access to a saved state. Anything amiss throws an error with the code `BAD_MODEL`. */
export class StateReader {
  readonly #state: SavedState;
  /** @internal For rebuilding components that a state holds in its fields. */
  readonly catalog: Catalog;
  /** The number of features that the model knows. */
  readonly featureCount: number;

  /** @internal */
  constructor(state: SavedState, catalog: Catalog, featureCount: number) {
    this.#state = state;
    this.catalog = catalog;
    this.featureCount = featureCount;
  }

  /** @internal Makes the object that was saved. */
  restore<Restored>(): Restored {
    const restorer = this.catalog.restorer(this.#state.type);
    if (!restorer) {
      throw new StemmaError(
        'BAD_MODEL',
        `The model needs ${quote(this.#state.type)}, which is not known here. Pass its class in the "components" option.`,
      );
    }
    return restorer.restore(this) as Restored;
  }

  /** The fields, checked by a schema: Valibot's, or that of any library that follows Standard Schema. */
  fields<Fields>(schema: FieldSchema<Fields>): Fields {
    const result = schema['~standard'].validate(this.#state.fields ?? {}) as StandardResult<Fields>;
    if (result.issues) this.fail(`its fields are wrong (${result.issues[0].message})`);
    return result.value;
  }

  has(tensor: string): boolean {
    return Object.hasOwn(this.#state.tensors ?? {}, tensor);
  }

  /** A tensor, which is a view of the file's bytes. */
  tensor<Array extends TypedArray>(name: string, Type: TypedArrayType<Array>, length?: number): Array {
    const tensor = this.#state.tensors?.[name];
    if (!(tensor instanceof Type)) this.fail(`the tensor ${quote(name)} is absent or of the wrong type`);
    if (length !== undefined && tensor.length !== length) {
      this.fail(`the tensor ${quote(name)} has ${tensor.length} elements instead of ${length}`);
    }
    return tensor;
  }

  /** Restores each of the parts. */
  parts<Part>(): Part[] {
    return (this.#state.parts ?? []).map((part) =>
      new StateReader(part, this.catalog, this.featureCount).restore(),
    );
  }

  /** Refuses the model, with a clause such as "a node points outside its tree". */
  fail(problem: string): never {
    throw new StemmaError('BAD_MODEL', `The model's ${quote(this.#state.type)} is damaged: ${problem}.`);
  }
}

/** The part of the Standard Schema interface that {@link StateReader.fields} uses. */
export interface FieldSchema<Fields> {
  readonly '~standard': {
    readonly validate: (value: unknown) => unknown;
    readonly types?: { readonly output: Fields };
  };
}

type StandardResult<Fields> =
  | { readonly value: Fields; readonly issues?: undefined }
  | { readonly issues: readonly { readonly message: string }[] };

/** The schema of a predictor's output names. */
export const outputNamesSchema = v.pipe(v.array(v.string()), v.minLength(1));
