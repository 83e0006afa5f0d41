import { importOptional } from '../core/optional-package.js';

/** What is used of a connection of the `ioredis` package. */
export interface Redis {
  readonly status: string;
  connect(): Promise<void>;
  disconnect(): void;
  on(event: 'error' | 'end' | 'ready', listener: (error: unknown) => void): void;
  time(): Promise<[seconds: string, microseconds: string]>;
  set(key: string, value: Uint8Array, unit: 'EX', lifetime: number): Promise<unknown>;
  getBuffer(key: string): Promise<Uint8Array | null>;
  exists(key: string): Promise<number>;
  expire(key: string, seconds: number): Promise<number>;
  unlink(keys: readonly string[]): Promise<number>;
}

interface Part {
  on(event: 'error' | 'ioredis:close', listener: (error: unknown) => void): void;
  waitUntilReady(): Promise<unknown>;
  close(force?: boolean): Promise<void>;
}

/** What is used of a job of the `bullmq` package. */
export interface QueuedJob {
  readonly name: string;
  readonly data: unknown;
}

/** What is used of BullMQ's class of this name. */
export interface Queue extends Part {
  add(name: string, data: unknown, options: object): Promise<unknown>;
  remove(jobId: string): Promise<number>;
  getWorkersCount(): Promise<number>;
}

/** What is used of BullMQ's class of this name. */
export type QueueEvents = Part & {
  on(
    event: 'completed' | 'failed',
    listener: (job: { jobId: string; returnvalue?: unknown; failedReason?: string }) => void,
  ): void;
};

/** The optional packages, as far as they are used. */
export interface Packages {
  Redis: new (options: object) => Redis;
  Queue: new (name: string, options: object) => Queue;
  QueueEvents: new (name: string, options: object) => QueueEvents;
  Worker: new (name: string, process: (job: QueuedJob) => Promise<unknown>, options: object) => Part;
}

/** Loads BullMQ and its Redis client. */
export async function loadPackages(): Promise<Packages> {
  const load = (name: string): Promise<Packages> =>
    importOptional(name, 'Sharing work through Redis', 'npm install bullmq ioredis');
  const { Queue, QueueEvents, Worker } = await load('bullmq');
  return { Queue, QueueEvents, Worker, Redis: (await load('ioredis')).Redis };
}
