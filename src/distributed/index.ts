// The entry point `stemma/distributed`: work that several machines share through BullMQ and Redis.
export { type ConnectWorkersOptions, connectWorkers } from './connect-workers.js';
export { type ServeQueueOptions, serveQueue } from './serve-queue.js';
