import type { Run } from '../../compute/run.js';

/** Something that is loaded when it is first needed, and once however many callers are waiting. */
export class LoadedOnce<Value> {
  readonly #load: (run: Run) => Promise<Value>;
  #loading: Promise<Value> | undefined;
  #value: Value | undefined;

  constructor(load: (run: Run) => Promise<Value>) {
    this.#load = load;
  }

  /** The value, if it has been loaded. */
  get value(): Value | undefined {
    return this.#value;
  }

  /** A failure is not kept, nor passed to the others who wait: it may be only the first caller's abort. */
  async get(run: Run): Promise<Value> {
    while (this.#loading) await this.#loading.catch(() => undefined);
    if (this.#value !== undefined) return this.#value;
    this.#loading = this.#load(run);
    try {
      this.#value = await this.#loading;
      return this.#value;
    } finally {
      this.#loading = undefined;
    }
  }
}
