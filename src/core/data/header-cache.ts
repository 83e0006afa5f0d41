import type { Header } from './row.js';

/** Records with optional keys can have any number of headers. */
const MOST_HEADERS = 1024;

/** Gives records with the same keys one header, since featurizers cache by its identity. */
export class HeaderCache {
  readonly #headers = new Map<string, Header>();
  #last: Header = { names: [], open: true };

  /** @param check Is given the names of each new header, and may throw. */
  constructor(private readonly check?: (names: readonly string[]) => void) {}

  /** An earlier header that equals this one, or else this one. */
  share(header: Header): Header {
    const { names, open } = this.#last;
    const same = names.length === header.names.length && names.every((name, at) => name === header.names[at]);
    if (same && open === header.open) return this.#last;
    const key = JSON.stringify(header);
    if (!this.#headers.has(key)) {
      this.check?.(header.names);
      if (this.#headers.size === MOST_HEADERS) this.#headers.clear();
      this.#headers.set(key, header);
    }
    this.#last = this.#headers.get(key) as Header;
    return this.#last;
  }
}
