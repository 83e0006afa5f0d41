// The entry point `stemma/node`: everything that touches files and databases.
export * from './embeddings/index.js';
export { importModel } from './import-model.js';
export { loadModel, saveModel } from './model-files.js';
export { type OpenDataOptions, openData } from './open-data.js';
export { loadRecipe } from './recipe-files.js';
export { reproduce } from './reproduce.js';
export { DirectorySource } from './sources/directory-source.js';
export * from './sources/index.js';
export { type StreamingOptions, trainStreaming } from './train-streaming.js';
