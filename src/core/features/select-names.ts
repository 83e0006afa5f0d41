import { NameTable, type PackedNames, startWord } from './name-table.js';

/** A table of the names with the given ids, numbered in that order. It is `table` itself if that changes nothing. */
export function selectNames(table: NameTable, ids: Int32Array): NameTable {
  if (ids.length === table.size && ids.every((id, position) => id === position)) return table;
  const { words: oldWords, ends: oldEnds } = table.view();
  const ends = new Int32Array(ids.length);
  for (let id = 0; id < ids.length; id++) {
    ends[id] = 4 * startWord(ends, id) + oldEnds[ids[id]] - 4 * startWord(oldEnds, ids[id]);
  }
  const words = new Int32Array(startWord(ends, ids.length));
  for (let id = 0, next = 0; id < ids.length; id++) {
    const end = startWord(oldEnds, ids[id] + 1);
    for (let word = startWord(oldEnds, ids[id]); word < end; word++) words[next++] = oldWords[word];
  }
  return new NameTable({ words, ends });
}

/** A copy of a table's names from id `first` on. */
export function namesFrom(table: NameTable, first: number): PackedNames {
  const { words, ends } = table.view();
  const start = startWord(ends, first);
  return { words: words.slice(start), ends: ends.slice(first).map((end) => end - 4 * start) };
}
