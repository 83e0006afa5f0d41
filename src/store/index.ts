export { type ReadModelOptions, readModel } from './read-model.js';
export { writeModel } from './write-model.js';
