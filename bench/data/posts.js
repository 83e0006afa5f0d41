import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../dist/math/index.js';
import { newsgroups } from '../../test/support/shared-data.js';
import { generated } from './generated.js';

/**
 * The path of a fastText file with so many times as many posts as 20 Newsgroups has for training, sorted by
 * group. Each is spliced from two posts of its group, and has a few new words, so the vocabulary keeps growing.
 * `labelsOf` gives the labels of a group.
 */
export function posts(copies, name = 'posts', labelsOf = (group) => [group]) {
  return generated(`${name}-${copies}.txt`, function* () {
    const random = new Random(1);
    const { train } = newsgroups();
    for (const group of readdirSync(train).sort()) {
      const read = (file) => readFileSync(join(train, group, file), 'latin1').replace(/[\s\p{Cc}]+/gu, ' ');
      const texts = readdirSync(join(train, group)).sort().map(read);
      const labels = labelsOf(group).map((label) => `__label__${label}`);
      const line = (text) => {
        const other = texts[random.integer(texts.length)];
        const novel = Array.from({ length: 3 }, () => random.uint32().toString(36));
        return `${[...labels, text.slice(0, text.length / 2), other.slice(other.length / 2), ...novel].join(' ')}\n`;
      };
      for (let copy = 0; copy < copies; copy++) yield texts.map(line).join('');
    }
  });
}
