import { ConllFormat } from './conll/conll-format.js';
import { ConllUFormat } from './conll/conll-u-format.js';
import { TaggedJsonFormat } from './conll/tagged-json-format.js';
import { TaggedJsonLinesFormat } from './conll/tagged-json-lines-format.js';
import { TaggedTableFormat } from './conll/tagged-table-format.js';
import { DelimitedFormat } from './delimited/delimited-format.js';
import type { FormatClass } from './format.js';
import { IdxFormat } from './idx/idx-format.js';
import { JsonFormat } from './json/json-format.js';
import { JsonLinesFormat } from './json/json-lines-format.js';
import { LibSVMFormat } from './libsvm-format.js';
import { ParquetFormat } from './parquet/parquet-format.js';
import { FastTextFormat, LinesFormat, TribuoTextFormat } from './text-lines.js';
import { XlsxFormat } from './xlsx/xlsx-format.js';

/** The formats of tables, text and vectors, from the most particular to the most general. */
export const builtInFormats: readonly FormatClass[] = [
  ParquetFormat,
  XlsxFormat,
  IdxFormat,
  TaggedJsonLinesFormat,
  TaggedJsonFormat,
  JsonFormat,
  JsonLinesFormat,
  ConllUFormat,
  TaggedTableFormat,
  ConllFormat,
  FastTextFormat,
  LibSVMFormat,
  TribuoTextFormat,
  DelimitedFormat,
  LinesFormat,
];
