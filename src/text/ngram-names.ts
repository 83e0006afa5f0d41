import { NameBuffer } from '../core/features/name-buffer.js';
import type { PackedNames } from '../core/features/name-table.js';
import type { Words } from '../core/features/word-engine.js';
import { labelOf, SEPARATOR } from './tokenizers/token-bytes.js';

const BATCH_SIZE = 512;

/** Spells the names of many n-grams at once, copying eight bytes at a time. */
export class NgramNames {
  readonly #arena = new NameBuffer();
  readonly #ends = new Int32Array(BATCH_SIZE);

  /** The names, after `prefix`, of a batch of the runs of `n` tokens from token `first` on. They last until the next call. */
  spell(tokens: Words, prefix: NameBuffer, n: number, first: number): PackedNames {
    const { bounds } = tokens;
    const count = Math.min(tokens.count - n + 1 - first, BATCH_SIZE);
    const prefixLength = prefix.length;
    const headLength = prefix.append(labelOf(n)).length;
    prefix.length = prefixLength;
    // Tokens lie in the order of their bytes, and each is in at most n names.
    this.#arena.reserve(
      count * (headLength + n + 4) + n * (bounds[2 * (first + count + n - 2) + 1] - bounds[2 * first]),
    );

    const { view, words } = this.#arena;
    const head = prefix.view;
    const text = tokens.utf8.view;
    const ends = this.#ends;
    for (let run = 0, end = 0; run < count; run++) {
      end = copy(head, 0, headLength, view, (end + 3) & ~3);
      for (let token = first + run; token < first + run + n; token++) {
        end = copy(text, bounds[2 * token], bounds[2 * token + 1], view, end);
        view.setUint8(end++, SEPARATOR);
      }
      view.setInt32(--end, 0);
      ends[run] = end;
    }
    return { words, ends: ends.subarray(0, count) };
  }
}

/** Returns where the copy ends. It overruns both sides by up to eight bytes, for which a `NameBuffer` has room. */
function copy(source: DataView, start: number, end: number, target: DataView, at: number): number {
  let done = 0;
  do {
    target.setInt32(at + done, source.getInt32(start + done, true), true);
    target.setInt32(at + done + 4, source.getInt32(start + done + 4, true), true);
    done += 8;
  } while (done < end - start);
  return at + end - start;
}
