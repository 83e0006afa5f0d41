export { BytesSource, openBytes } from './bytes-source.js';
export { DelimitedFormat } from './delimited/delimited-format.js';
export type { FormatOptions } from './detect.js';
export type { ByteSource, Claim, FileStart, FormatClass, Hints, RandomAccess } from './format.js';
export { encodingOption, Format } from './format.js';
export { LineFormat } from './line-format.js';
export { FastTextFormat, LinesFormat, TribuoTextFormat } from './text-lines.js';
