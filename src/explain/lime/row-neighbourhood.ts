import { textOf } from '../../columnar/fields/text-field.js';
import type { ColumnProfile } from '../../columnar/profile.js';
import type { RowProcessor } from '../../columnar/row-processor.js';
import type { Options } from '../../core/components/option.js';
import { type Cell, type Header, type Row, TableRow } from '../../core/data/row.js';
import type { Random } from '../../math/random.js';
import { describeCell } from '../feature-names.js';
import { tokenizerOf } from '../word-pipeline.js';
import type { wordOptions } from './lime-text.js';
import type { InputMaker, Neighbourhood, Parts } from './neighbourhood.js';
import { STAND_INS, standInsOf } from './stand-ins.js';
import { textNeighbourhood } from './text-neighbourhood.js';

/** What a model knows of its table. */
export interface Table {
  readonly processor: RowProcessor;
  readonly columns: readonly ColumnProfile[];
}

/** A row whose parts are its cells, and the words in its columns of text. */
export function rowNeighbourhood(
  { processor, columns }: Table,
  row: Row,
  { tokenizer, groupWords }: Options<typeof wordOptions>,
  random: Random,
): Neighbourhood<Row> {
  const cells = columns.map((column): Parts & InputMaker<Cell> => {
    const cell = processor.cellOf(row, column.name);
    if (column.kind !== 'text') return cellNeighbourhood(column.name, cell, standInsOf(column, random));
    const tokens = (tokenizer ?? tokenizerOf(processor.pipelineOf(column.name))).tokenize(textOf(cell));
    return textNeighbourhood(textOf(cell), tokens, groupWords);
  });
  const starts = [0];
  for (const { partCount } of cells) starts.push(starts[starts.length - 1] + partCount);
  const header = headerFor(row, columns);
  return {
    partCount: starts[cells.length],
    candidates: cells.flatMap(({ candidates }, at) =>
      candidates.map(({ feature, parts }) => ({
        feature: { ...feature, column: columns[at].name },
        parts: parts.map((part) => starts[at] + part),
      })),
    ),
    texts: cells.flatMap(({ texts }, at) => texts.map(({ text }) => ({ text, column: columns[at].name }))),
    canLoseAll: cells.some((cell) => cell.canLoseAll),
    standIns: cells.some((cell) => cell.standIns > 1) ? STAND_INS : 1,
    without: (lacks, standIn) =>
      new TableRow(
        header,
        cells.map((cell, at) => cell.without(lacks.subarray(starts[at], starts[at + 1]), standIn)),
      ),
  };
}

function cellNeighbourhood(column: string, cell: Cell, standIns: readonly Cell[]): Parts & InputMaker<Cell> {
  return {
    partCount: 1,
    candidates: [{ feature: { name: describeCell(column, cell) }, parts: [0] }],
    texts: [],
    canLoseAll: true,
    standIns: standIns.length,
    without: (lacks, standIn) => (lacks[0] ? standIns[standIn] : cell),
  };
}

/** The cells that a sample keeps must be read as the row's own file spells them. */
function headerFor(row: Row, columns: readonly ColumnProfile[]): Header {
  const { decimalMark, spelling }: Partial<Header> = row instanceof TableRow ? row.header : {};
  return { names: columns.map(({ name }) => name), open: true, decimalMark, spelling };
}
