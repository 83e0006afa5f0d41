import type { Data } from '../../core/data/memory-source.js';
import type { ReadOptions } from '../../core/data/reading.js';
import type { Source } from '../../core/data/source.js';
import { isRecord } from '../../core/json.js';
import type { Trainer } from '../../core/model/trainer.js';
import type { Task } from '../../core/tasks.js';
import type { OpenDataOptions } from '../../node/open-data.js';
import type { DataReport } from '../../workflow/inspect-data.js';
import type { ComponentJson } from '../../workflow/recipe.js';
import type { InputOf, TrainOptions } from '../../workflow/train.js';
import type { Verdict } from '../attestation/constraints.js';
import type { RequestOf, TrainerDescription } from '../protocol/calls.js';
import { type Line, partOptions } from './line.js';
import { RemoteModel } from './remote-model.js';
import { sendData } from './send-data.js';
import { type RemoteData, Upload, withData } from './upload.js';

/** What an enclave proved when the connection was made. */
export interface Attestation extends Verdict {
  /** The public keys of all the clients that it admits. */
  readonly clients: readonly string[];
}

/** Options of {@link EnclaveClient.upload}: for a path, also those of `openData`. */
export interface UploadOptions extends OpenDataOptions, ReadOptions {
  /** What messages and recipes call it. By default the path as it is given. */
  readonly name?: string;
}

/** Options of {@link EnclaveClient.train}: those of `train`, without classes of your own. */
export interface RemoteTrainOptions<T extends Task = Task>
  extends Omit<TrainOptions<T>, 'components' | 'catalog' | 'validation'> {
  /** Held-out data, for trainers that stop once it no longer improves. */
  readonly validation?: RemoteData<unknown>;
}

type Items<Item> = Source<Item> | Iterable<Item> | AsyncIterable<Item>;

/** A connection to an enclave that has met your constraints. Calls may overlap. */
export class EnclaveClient {
  readonly attestation: Attestation;
  readonly #line: Line;

  /** @internal */
  constructor(line: Line, attestation: Attestation) {
    this.#line = line;
    this.attestation = attestation;
  }

  /** Sends the enclave a file or folder by its path, an array of rows or samples, or any source. */
  upload<Item = unknown>(path: string, options?: UploadOptions): Promise<Upload<Item>>;
  upload<Item>(data: Items<Item>, options?: UploadOptions): Promise<Upload<Item>>;
  async upload(data: string | Data<unknown>, options: UploadOptions = {}): Promise<Upload> {
    const { name, ...opening } = options;
    const opened =
      typeof data === 'string'
        ? await (await import('../../node/open-data.js')).openData(data, opening)
        : data;
    return new Upload(this.#line, await sendData(this.#line, opened, options));
  }

  /** Statistics of some data: its examples, features, columns and labels, as training would see them. */
  inspect(
    data: RemoteData<unknown>,
    options: Omit<RemoteTrainOptions, 'validation'> = {},
  ): Promise<DataReport> {
    const { listeners, sent } = partOptions(options);
    return withData(this.#line, options, async (uploads) => {
      const request = { ...sent, data: await uploads.idOf(data) };
      return this.#line.call('inspect', request as RequestOf<'inspect'>, listeners);
    });
  }

  /** A trainer's options and their values, as the enclave's version of Stemma has them. */
  describe(learner: Trainer | ComponentJson): Promise<TrainerDescription> {
    return this.#line.call('describe', { learner } as RequestOf<'describe'>);
  }

  /**
   * Trains a model in the enclave, as `train` would here. Without data, the recipe's source is used.
   *
   * @example
   * const model = await enclave.train(upload, { target: 'team', onProgress, signal });
   */
  train<Item, T extends Task = 'classify'>(
    data: Upload<Item> | Items<Item>,
    options?: RemoteTrainOptions<T>,
  ): Promise<RemoteModel<InputOf<Item, T>, T>>;
  train<T extends Task = Task>(
    options: RemoteTrainOptions<T> & Required<Pick<RemoteTrainOptions, 'recipe'>>,
  ): Promise<RemoteModel<unknown, T>>;
  train(first: object, second: RemoteTrainOptions = {}): Promise<RemoteModel> {
    const hasData = !(isRecord(first) && 'recipe' in first);
    const { validation, ...options } = hasData ? second : (first as RemoteTrainOptions);
    const { listeners, sent } = partOptions(options);
    return withData(this.#line, options, async (uploads) => {
      const data = hasData ? await uploads.idOf(first as RemoteData<unknown>) : undefined;
      const request = { ...sent, data, validation: validation && (await uploads.idOf(validation)) };
      return new RemoteModel(
        this.#line,
        await this.#line.call('train', request as RequestOf<'train'>, listeners),
      );
    });
  }

  /** This client's uploads and models, from all of its connections, the oldest first. */
  async list(): Promise<(Upload | RemoteModel)[]> {
    const objects = await this.#line.call('list', {});
    return objects.map((info) =>
      info.kind === 'upload' ? new Upload(this.#line, info) : new RemoteModel(this.#line, info),
    );
  }

  /** The upload with an id. */
  async findUpload(id: string): Promise<Upload> {
    return new Upload(this.#line, await this.#line.call('findUpload', { upload: id }));
  }

  /** The model with an id. */
  async findModel<Input = unknown, T extends Task = Task>(id: string): Promise<RemoteModel<Input, T>> {
    return new RemoteModel(this.#line, await this.#line.call('findModel', { model: id }));
  }

  /** Deletes all of this client's objects and ends all of its calls, even one that does not heed its signal. */
  clear(): Promise<void> {
    return this.#line.clear();
  }

  /** Ends the connection and its calls. The client's objects stay until the enclave's idle time has passed. */
  close(): Promise<void> {
    return this.#line.close();
  }
}
