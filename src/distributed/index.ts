// The entry point `stemma/distributed`: work that several machines share through BullMQ and Redis.
export { type ConnectOptions, connectWorkers } from './connect-workers.js';
export type { QueueOptions } from './protocol.js';
export { type ServeOptions, serveQueue } from './serve-queue.js';
