export { type ReadModelOptions, readLinearModel, readModel } from './read-model.js';
export { writeModel } from './write-model.js';
