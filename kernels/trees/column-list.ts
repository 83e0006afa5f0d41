// The columns that a node can split on, with the entries of the sparse ones.
//
// A node reads a sparse column by skipping the entries of other nodes' rows. Once a node holds only a small
// part of its list's entries, it gets a list of its own, which its whole subtree then uses. So the work
// follows the entries in a node, whatever the size of the table, and lists nest in little memory.
import { intAt, setInt } from './arrays';
import { binColumns, columnCursors, columnLists } from './forest-state';
import { ENTRY_BYTES } from './partition';
import { columnCount, columnEntries, columnStarts, denseColumns, firstBins, order, rowEntries, rowStarts } from './table';

/** A list has at least this many times the entries of one nested in it. */
const SHRINK = 8;

/** It is followed by its columns, and then by their entries. */
@unmanaged
export class ColumnList {
  length: i32;
  entryCount: i32;
  end: usize;
}

@unmanaged
export class ListedColumn {
  column: i32;
  firstEntry: usize;
  endEntry: usize;
}

@inline
export function listedAt(list: ColumnList, index: i32): ListedColumn {
  return changetype<ListedColumn>(changetype<usize>(list) + offsetof<ColumnList>() + <usize>index * offsetof<ListedColumn>());
}

export function swapListed(first: ListedColumn, second: ListedColumn): void {
  const column = first.column;
  const entries = load<u64>(changetype<usize>(first), 4);
  first.column = second.column;
  store<u64>(changetype<usize>(first), load<u64>(changetype<usize>(second), 4), 4);
  second.column = column;
  store<u64>(changetype<usize>(second), entries, 4);
}

/** The list of all columns, whose entries are the table's own. */
export function listAllColumns(): ColumnList {
  const list = changetype<ColumnList>(columnLists);
  for (let column = 0; column < columnCount; column++) {
    const listed = listedAt(list, column);
    listed.column = column;
    listed.firstEntry = columnEntries + <usize>intAt(columnStarts, column) * ENTRY_BYTES;
    listed.endEntry = columnEntries + <usize>intAt(columnStarts, column + 1) * ENTRY_BYTES;
  }
  list.length = columnCount;
  list.entryCount = intAt(columnStarts, columnCount);
  list.end = changetype<usize>(listedAt(list, columnCount));
  return list;
}

/** The list for a node: `outer`, or a new one after it. Any that stood there served a finished subtree. */
export function listFor(outer: ColumnList, start: i32, end: i32): ColumnList {
  // Skipping so few entries costs no more than reading the node's rows.
  if (outer.entryCount <= end - start) return outer;
  const most = outer.entryCount / SHRINK;
  let entryCount = 0;
  for (let place = start; place < end; place++) {
    const row = intAt(order, place);
    entryCount += intAt(rowStarts, row + 1) - intAt(rowStarts, row);
    if (entryCount > most) return outer;
  }
  const list = changetype<ColumnList>(outer.end);
  list.entryCount = entryCount;
  countEntries(list, start, end);
  placeEntries(list, start, end);
  return list;
}

/** Lists the dense columns and those that the rows have, counting their entries in `columnCursors`. */
function countEntries(list: ColumnList, start: i32, end: i32): void {
  let length = 0;
  for (; length < denseColumns; length++) listedAt(list, length).column = length;
  for (let place = start; place < end; place++) {
    const row = intAt(order, place);
    for (let entry = intAt(rowStarts, row), last = intAt(rowStarts, row + 1); entry < last; entry++) {
      const column = intAt(binColumns, intAt(rowEntries, entry));
      const count = intAt(columnCursors, column);
      listedAt(list, length).column = column;
      length += <i32>(count == 0);
      setInt(columnCursors, column, count + 1);
    }
  }
  list.length = length;
}

function placeEntries(list: ColumnList, start: i32, end: i32): void {
  let next = changetype<usize>(listedAt(list, list.length));
  for (let index = 0; index < list.length; index++) {
    const listed = listedAt(list, index);
    listed.firstEntry = next;
    next += <usize>intAt(columnCursors, listed.column) * ENTRY_BYTES;
    listed.endEntry = next;
    setInt(columnCursors, listed.column, <i32>listed.firstEntry);
  }
  list.end = next;
  for (let place = start; place < end; place++) {
    const row = intAt(order, place);
    for (let entry = intAt(rowStarts, row), last = intAt(rowStarts, row + 1); entry < last; entry++) {
      const bin = intAt(rowEntries, entry);
      const column = intAt(binColumns, bin);
      const cursor = <usize>intAt(columnCursors, column);
      store<i32>(cursor, row);
      store<i32>(cursor, bin - intAt(firstBins, column), 4);
      setInt(columnCursors, column, <i32>(cursor + ENTRY_BYTES));
    }
  }
  for (let index = 0; index < list.length; index++) setInt(columnCursors, listedAt(list, index).column, 0);
}
