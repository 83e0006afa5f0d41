import { asVector, type DenseVector, type VectorSource } from '../dense-vector.js';
import { allocateIndices, Entries } from '../entries.js';
import { type SparseVector, vectorOf } from '../sparse-vector.js';
import { Vector } from '../vector.js';
import { Cursor, type Packed, pack, smallestRepresentation } from './packing.js';
import { type DataVectorType, readValue, representationOf } from './representation.js';

/**
 * An immutable vector, packed for storing data, that ends in endless zeros. Its type changes nothing but
 * its bytes: in every one, the active entries are the non-zeros.
 *
 * @example
 * const pixels = new DataVector([0, 3, 0, 7], 'byte');
 * pixels.addTo(weights, -0.5);
 */
export class DataVector extends Vector {
  readonly #packed: Packed;
  readonly #nonZeros: number;
  readonly #end: number;

  /** Refuses a value that `type` cannot hold exactly. Without a type, it takes the smallest that can. */
  constructor(source: VectorSource, type?: DataVectorType) {
    super();
    const entries = asVector(source).entries.nonZero();
    this.#packed = pack(
      entries,
      type === undefined ? smallestRepresentation(entries) : representationOf(type),
    );
    this.#nonZeros = entries.count;
    this.#end = entries.end;
  }

  /** Always `Infinity`. See `prefixLength`. */
  get size(): number {
    return Number.POSITIVE_INFINITY;
  }

  get isSparse(): true {
    return true;
  }

  get type(): DataVectorType {
    return this.#packed.representation.type;
  }

  /** The bytes that its values and indices take. */
  get byteLength(): number {
    return this.#packed.view.byteLength;
  }

  override get numActiveElements(): number {
    return this.#nonZeros;
  }

  override get prefixLength(): number {
    return this.#end;
  }

  /** @internal */
  override get end(): number {
    return this.#end;
  }

  /** @internal Unpacked on every call, since keeping them would undo the packing. */
  get entries(): Entries {
    const indices = allocateIndices(this.#nonZeros, this.#end);
    const values = new Float64Array(this.#nonZeros);
    for (let cursor = new Cursor(this.#packed), next = 0; cursor.advance(); ) {
      if (cursor.value === 0) continue;
      indices[next] = cursor.index;
      values[next++] = cursor.value;
    }
    return new Entries(indices, values);
  }

  /** The vector itself, since it cannot change. */
  copy(): this {
    return this;
  }

  /** A copy in another type. It refuses to lose anything. */
  copyAs(type: DataVectorType): DataVector {
    return new DataVector(this, type);
  }

  override forEach(visit: (value: number, index: number) => void): void {
    for (const cursor = new Cursor(this.#packed); cursor.advance(); )
      if (cursor.value !== 0) visit(cursor.value, cursor.index);
  }

  /** @internal */
  override read(index: number): number {
    if (index >= this.#end) return 0;
    const { representation, view } = this.#packed;
    if (!representation.sparse) return readValue(view, representation.width, index);
    const cursor = new Cursor(this.#packed);
    while (cursor.index < index) cursor.advance();
    return cursor.index === index ? cursor.value : 0;
  }

  /** @internal */
  override dotDense(dense: Float64Array): number {
    let sum = 0;
    for (const cursor = new Cursor(this.#packed); cursor.advance(); )
      if (cursor.value !== 0) sum += cursor.value * dense[cursor.index];
    return sum;
  }

  /** @internal */
  result(size: number, entries: Entries): DenseVector | SparseVector {
    return vectorOf(size, entries);
  }
}

/**
 * A data vector in the smallest of the nine types that loses nothing.
 *
 * @example
 * new AutoDataVector([0, 0, 1, 0, 1]).type; // 'sparse-binary'
 */
export class AutoDataVector extends DataVector {
  constructor(source: VectorSource) {
    super(source);
  }
}
