import type { Run } from './run.js';

/**
 * Work that threads can share. Each thread calls `start` once, and then the function that it returns
 * for some of the inputs, in increasing order. An output must not depend on which thread made it.
 *
 * The setup, inputs and outputs cross threads by structured clone, so they are plain data. The exception
 * is a component, or an array of components, held directly by the setup: it is rebuilt on the other side.
 */
export interface Job<Setup extends object, Input, Output> {
  /** The name by which a worker finds the job. */
  readonly name: string;
  start(setup: Setup, run: Run): Step<Input, Output> | Promise<Step<Input, Output>>;
  /** The buffers of an output that a worker can hand over without a copy. */
  transfer?(output: Output): ArrayBuffer[];
}

/** Does one piece of a job. */
export type Step<Input, Output> = (input: Input) => Output | Promise<Output>;

/** A job of any type, as a worker's table of jobs holds it. */
export type AnyJob = Job<never, never, unknown>;
