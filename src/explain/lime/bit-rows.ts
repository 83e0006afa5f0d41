/** Room for {@link BitRows.sumRows}: a table for each byte of a word, with a total for each of its values. */
const totals = new Float64Array(4 * 256);

/** A matrix of bits. In LIME a row is a sample, and a set bit is something that the sample lacks. */
export class BitRows {
  /** Row by row, each padded with zeros to whole words. */
  readonly #words: Int32Array;
  readonly #stride: number;

  constructor(
    readonly height: number,
    readonly width: number,
  ) {
    this.#stride = (width + 31) >> 5;
    this.#words = new Int32Array(height * this.#stride);
  }

  /** 0 or 1. */
  at(row: number, column: number): number {
    return (this.#words[row * this.#stride + (column >> 5)] >>> column) & 1;
  }

  set(row: number, column: number): void {
    this.#words[row * this.#stride + (column >> 5)] |= 1 << column;
  }

  /** The number of bits that are set in a row. */
  count(row: number): number {
    let count = 0;
    for (let word = row * this.#stride; word < (row + 1) * this.#stride; word++)
      count += countBits(this.#words[word]);
    return count;
  }

  /** Overwrites a row, 32 columns at a time. */
  fill(row: number, nextWord: () => number): void {
    const end = (row + 1) * this.#stride;
    for (let word = end - this.#stride; word < end; word++) this.#words[word] = nextWord();
    this.#words[end - 1] &= -1 >>> -this.width;
  }

  /** Writes a row as one byte for each column. */
  unpack(row: number, into: Uint8Array): void {
    for (let column = 0, word = row * this.#stride; column < into.length; word++) {
      const end = Math.min(column + 32, into.length);
      for (let bits = this.#words[word]; column < end; bits >>= 1) into[column++] = bits & 1;
    }
  }

  /** Lists the rows in which a column is set. The list is a view of `room`, which has a place for every row. */
  rowsWith(column: number, room: Int32Array): Int32Array {
    let count = 0;
    for (let row = 0; row < room.length; row++) {
      room[count] = row;
      count += this.at(row, column);
    }
    return room.subarray(0, count);
  }

  /**
   * The sum of some rows, each times `factors[row]`. Factors are first totalled by the value of each byte,
   * so that a row costs one addition for eight columns.
   */
  sumRows(rows: Int32Array, factors: Float64Array): Float64Array {
    const sums = new Float64Array(32 * this.#stride);
    for (let word = 0; word < this.#stride; word++) {
      this.#totalByByte(word, rows, factors);
      for (let byte = 0; byte < 4; byte++) spreadOverBits(256 * byte, sums, 32 * word + 8 * byte);
    }
    return sums.subarray(0, this.width);
  }

  #totalByByte(word: number, rows: Int32Array, factors: Float64Array): void {
    const words = this.#words;
    const stride = this.#stride;
    totals.fill(0);
    for (let next = 0; next < rows.length; next++) {
      const bits = words[rows[next] * stride + word];
      const factor = factors[rows[next]];
      totals[bits & 255] += factor;
      totals[256 + ((bits >>> 8) & 255)] += factor;
      totals[512 + ((bits >>> 16) & 255)] += factor;
      totals[768 + (bits >>> 24)] += factor;
    }
  }
}

/** Sums neighbouring bits, then pairs, then nibbles, and gathers the four bytes by one multiplication. */
function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Gives each of eight bits the totals of the byte values that have it, folding the table in half each time. */
function spreadOverBits(table: number, sums: Float64Array, first: number): void {
  for (let bit = 7; bit >= 0; bit--) {
    const half = 1 << bit;
    let sum = 0;
    for (let value = table; value < table + half; value++) {
      sum += totals[value + half];
      totals[value] += totals[value + half];
    }
    sums[first + bit] = sum;
  }
}
