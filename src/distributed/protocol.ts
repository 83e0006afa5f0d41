import { wrongOption } from '../core/components/validation.js';
import type { SentError } from '../errors/sent-error.js';
import { quote } from '../errors/stemma-error.js';
import type { Redis } from './packages.js';
import { type Parcel, Parcels } from './parcels.js';

/** The data of a BullMQ job, which is one step of one of our jobs and bears that job's name. */
export interface StepRequest {
  /** Another version of Stemma might give another result. */
  readonly version: string;
  readonly setup: Parcel;
  readonly input: Parcel;
}

/** What a BullMQ job returns. An error is returned, not thrown, to keep its code and place. */
export type StepReply = { readonly output: Parcel } | { readonly error: SentError };

/** The option that workers and their clients must agree on. */
export interface QueueOptions {
  /** A name that keeps sets of workers on one Redis apart. By default `default`. */
  readonly queue?: string;
}

/** Every key that Stemma writes starts with this. */
export const KEY_PREFIX = 'stemma';

/** The name of the queue, checked. */
export function queueName({ queue = 'default' }: QueueOptions): string {
  if (typeof queue === 'string' && /^[\w.-]{1,100}$/.test(queue)) return queue;
  throw wrongOption('queue', `expected up to 100 letters, digits, dots and dashes, not ${quote(queue)}.`);
}

/** Where the jobs of a queue keep their data. */
export function parcelsOf(redis: Redis, queue: string): Parcels {
  return new Parcels(redis, `${KEY_PREFIX}:${queue}:parcel`);
}

/** Checks an option that is a time. */
export function requireSeconds(name: string, seconds: number): number {
  if (typeof seconds === 'number' && seconds >= 1 && seconds <= 86_400) return seconds;
  throw wrongOption(name, `expected a number of seconds from 1 to 86400, not ${quote(seconds)}.`);
}
