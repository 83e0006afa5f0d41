import { Random } from '../math/random.js';

/** An even sample of a stream of unknown length (Vitter's algorithm R). The same stream gives the same sample. */
export class Reservoir<Item> {
  /** All the items, in order, until there are more than fit. */
  readonly items: Item[] = [];
  readonly #random = new Random(0);
  #offered = 0;

  constructor(private readonly capacity: number) {}

  /** @param make Called only if the item is taken. */
  offer(make: () => Item): void {
    const place = this.#offered < this.capacity ? this.#offered : this.#random.integer(this.#offered + 1);
    this.#offered++;
    if (place < this.capacity) this.items[place] = make();
  }
}

/** How many examples an evaluation lists. */
export const MOST_LISTED = 25;

/** The 25 items of a stream that rank highest, highest first. Of equal ones, the earlier. */
export class Shortlist<Item> {
  readonly #entries: { readonly rank: number; readonly item: Item }[] = [];

  get items(): Item[] {
    return this.#entries.map(({ item }) => item);
  }

  /** @param make Called only if the item is taken. */
  offer(rank: number, make: () => Item): void {
    if (this.#entries.length === MOST_LISTED && rank <= this.#entries[MOST_LISTED - 1].rank) return;
    this.#entries.push({ rank, item: make() });
    this.#entries.sort((a, b) => b.rank - a.rank).splice(MOST_LISTED);
  }
}
