import type { FeatureSink } from '../core/features/feature-sink.js';
import { RowWriter } from '../core/features/row-writer.js';

/** A feature whose name is the same in every row, so that its id is looked up once and not for each. */
export class FixedFeature {
  readonly #name: string;
  #writer: RowWriter | undefined;
  #id = -1;

  constructor(name: string) {
    this.#name = name;
  }

  /** Does what `sink.add(name, value)` does. */
  add(sink: FeatureSink, value: number): void {
    if (sink.name.length > 0 || !(sink instanceof RowWriter)) {
      sink.add(this.#name, value);
      return;
    }
    if (sink !== this.#writer) {
      sink.name.append(this.#name);
      this.#id = sink.resolve();
      this.#writer = sink;
      sink.name.length = 0;
    }
    sink.emitId(this.#id, value);
  }
}
