// The entry point `stemma/interop`: other libraries' models and formats.
export * from './tribuo/index.js';
