import { formatTable } from '../../core/text-table.js';
import { quoteList } from '../../errors/stemma-error.js';
import { type ColumnChoice, missingRows } from './choose-column.js';
import { COLUMN_TYPES } from './column-type.js';

/** More columns than this are listed by type instead of one by one. */
const MOST_LISTED = 30;

/** The type of each column as a table, for the user to check. */
export function describeChoices(columns: readonly ColumnChoice[]): string {
  const rows =
    columns.length <= MOST_LISTED
      ? columns.map((column) => [
          '',
          column.survey.name,
          column.type,
          [...column.remarks, ...gapsOf(column)].join('; '),
        ])
      : COLUMN_TYPES.flatMap((type) => {
          const names = columns.filter((column) => column.type === type).map(({ survey }) => survey.name);
          return names.length > 0 ? [['', type, quoteList(names)]] : [];
        });
  return `The columns are read as follows. To change one, give its type (--type NAME=TYPE).\n${formatTable(rows, 4)}`;
}

function gapsOf(column: ColumnChoice): string[] {
  const { survey, markers, type } = column;
  const missing = missingRows(column);
  if (missing === 0 || type === 'ignore') return [];
  const found = [...survey.counts.keys()].filter((text) => markers.includes(text.toLowerCase()));
  const share = missing < survey.size / 100 ? 'under 1' : Math.floor((100 * missing) / survey.size + 0.5);
  return [`${share}% missing${found.length > 0 ? ` (${quoteList(found)})` : ''}`];
}
