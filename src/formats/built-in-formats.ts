import { DelimitedFormat } from './delimited/delimited-format.js';
import type { FormatClass } from './format.js';
import { FastTextFormat, LinesFormat, TribuoTextFormat } from './text-lines.js';

/** The formats of tables, text and vectors, from the most particular to the most general. */
export const builtInFormats: readonly FormatClass[] = [
  FastTextFormat,
  TribuoTextFormat,
  DelimitedFormat,
  LinesFormat,
];
