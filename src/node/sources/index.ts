export { FileSource } from './file-source.js';
export { SqlSource } from './sql-source.js';
