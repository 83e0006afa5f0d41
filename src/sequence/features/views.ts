import { scramble } from '../../math/random.js';
import type { Sentence } from '../sentence.js';
import type { WordForm } from './word-forms.js';

/** The value ids of one sentence: a stretch of `stride` for each view, with token 0 at `start` in the first. */
export interface Sheet {
  readonly sentence: Sentence;
  readonly ids: Int32Array;
  readonly start: number;
  readonly stride: number;
  /** How far beyond the sentence a template can look. Three times as much lies around each stretch. */
  readonly reach: number;
}

/** Gives each token a value, numbered from 0 in order of first appearance. Beyond the sentence the value is 0. */
export interface View {
  /** How many values it has numbered. */
  readonly size: number;
  /** Writes the ids of a sentence to the sheet from `at` on. Earlier views have written theirs. */
  fill(sheet: Sheet, at: number): void;
}

/** A view whose values are strings. */
export abstract class TextView implements View {
  readonly values: string[] = [''];
  readonly #ids = new Map<string, number>([['', 0]]);

  get size(): number {
    return this.values.length;
  }

  abstract fill(sheet: Sheet, at: number): void;

  protected idOf(value: string): number {
    let id = this.#ids.get(value);
    if (id === undefined) {
      // A long slice of a text keeps the whole text alive, and a copy does not.
      const copy = value.length < 13 ? value : ` ${value}`.slice(1);
      id = this.values.push(copy) - 1;
      this.#ids.set(copy, id);
    }
    return id;
  }
}

/** A column as it is. */
export class ColumnView extends TextView {
  constructor(private readonly column: string) {
    super();
  }

  fill({ sentence, ids }: Sheet, at: number): void {
    const values = sentence.column(this.column);
    for (let token = 0; token < values.length; token++) ids[at + token] = this.idOf(values[token]);
  }
}

/** A form of another view's values, which is worked out once for each distinct value. */
export class FormView extends TextView {
  readonly #formIds: number[] = [];

  constructor(
    private readonly origin: TextView,
    private readonly originPosition: number,
    private readonly form: WordForm,
  ) {
    super();
  }

  fill({ sentence, ids, start, stride }: Sheet, at: number): void {
    const formIds = this.#formIds;
    const { values } = this.origin;
    while (formIds.length < values.length) formIds.push(this.idOf(this.form(values[formIds.length])));
    const from = start + this.originPosition * stride;
    for (let token = 0; token < sentence.words.length; token++) ids[at + token] = formIds[ids[from + token]];
  }
}

/** One view's value together with another's some tokens away. Pairs are numbered by open addressing. */
export class PairView implements View {
  size = 1;
  /** Triples of a pair's id, which is 0 in an empty slot, and its two values. At most half are used. */
  #slots = new Int32Array(3 * 16);

  constructor(
    private readonly left: number,
    private readonly right: number,
    private readonly distance: number,
  ) {}

  fill({ sentence, ids, start, stride, reach }: Sheet, at: number): void {
    const left = start + this.left * stride;
    const right = start + this.right * stride + this.distance;
    for (let token = -reach; token < sentence.words.length + reach; token++) {
      ids[at + token] = this.#idOf(ids[left + token], ids[right + token]);
    }
  }

  #idOf(first: number, second: number): number {
    if (first === 0 && second === 0) return 0;
    const slots = this.#slots;
    const slot = probe(slots, first, second);
    if (slots[slot] !== 0) return slots[slot];
    slots[slot] = this.size;
    slots[slot + 1] = first;
    slots[slot + 2] = second;
    if (6 * this.size > slots.length) this.#slots = enlarged(slots);
    return this.size++;
  }
}

function probe(slots: Int32Array, first: number, second: number): number {
  const mask = slots.length / 3 - 1;
  for (let hash = scramble((Math.imul(first, 0x9e3779b1) + second) | 0) & mask; ; hash = (hash + 1) & mask) {
    const slot = 3 * hash;
    if (slots[slot] === 0 || (slots[slot + 1] === first && slots[slot + 2] === second)) return slot;
  }
}

function enlarged(slots: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(4 * slots.length);
  for (let old = 0; old < slots.length; old += 3) {
    if (slots[old] === 0) continue;
    const slot = probe(larger, slots[old + 1], slots[old + 2]);
    for (let word = 0; word < 3; word++) larger[slot + word] = slots[old + word];
  }
  return larger;
}
