type Outcome<Output> = { output: Output } | { error: unknown } | { end: true };

/** Hands inputs to any number of concurrent workers, and gives their outputs back in input order. */
export class AssemblyLine<Input, Output> {
  readonly #inputs: AsyncGenerator<Input>;
  readonly #window: number;
  readonly #outcomes = new Map<number, Outcome<Output>>();
  #drawn = 0;
  #delivered = 0;
  #exhausted = false;
  #abandoned: { error: unknown } | undefined;
  #waiting: (() => void)[] = [];

  /** @param window How far work may run ahead of the output that is due, which bounds memory. */
  constructor(inputs: Iterable<Input> | AsyncIterable<Input>, window: number) {
    // A generator queues concurrent calls of `next`, which an arbitrary iterator need not do.
    this.#inputs = (async function* () {
      yield* inputs;
    })();
    this.#window = window;
  }

  /** Whether no more inputs will be handed out. */
  get exhausted(): boolean {
    return this.#exhausted;
  }

  /** Takes inputs one at a time until there are none. It never rejects: errors surface in {@link outputs}. */
  async work(step: (input: Input) => Promise<Output>): Promise<void> {
    while (!this.#exhausted) {
      if (this.#drawn - this.#delivered >= this.#window) {
        await this.#change();
        continue;
      }
      const position = this.#drawn++;
      let outcome: Outcome<Output>;
      try {
        const next = await this.#inputs.next();
        if (this.#abandoned) return;
        outcome = next.done ? { end: true } : { output: await step(next.value) };
      } catch (error) {
        outcome = { error };
      }
      if (!('output' in outcome)) this.#exhausted = true;
      this.#outcomes.set(position, outcome);
      this.#announce();
    }
  }

  async *outputs(): AsyncGenerator<Output> {
    for (;;) {
      const outcome = this.#abandoned ?? this.#outcomes.get(this.#delivered);
      if (!outcome) {
        await this.#change();
      } else if ('output' in outcome) {
        this.#outcomes.delete(this.#delivered++);
        this.#announce();
        yield outcome.output;
      } else if ('error' in outcome) {
        throw outcome.error;
      } else {
        return;
      }
    }
  }

  /** Makes {@link outputs} throw at once. */
  abandon(error: unknown): void {
    this.#abandoned ??= { error };
    this.#exhausted = true;
    this.#announce();
  }

  /** Stops handing out inputs, and lets their source release what it holds. */
  async close(): Promise<void> {
    const stalled = this.#abandoned !== undefined;
    this.abandon(undefined);
    const closing = this.#inputs.return(undefined).catch(() => undefined);
    // After an abort the source may be waiting for input that never comes.
    if (!stalled) await closing;
  }

  #change(): Promise<void> {
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  #announce(): void {
    for (const wake of this.#waiting.splice(0)) wake();
  }
}
