import { Random } from 'stemma/math';

const TOPICS = {
  food: ['bread', 'cheese', 'soup', 'apple'],
  sport: ['goal', 'match', 'coach', 'league'],
  space: ['orbit', 'rocket', 'comet', 'lunar'],
};

/** Seeded texts on three topics: two words of the topic among eight of noise. */
export function topicTexts(count, seed = 1) {
  const random = new Random(seed);
  return Array.from({ length: count }, (_, row) => {
    const [output, words] = Object.entries(TOPICS)[row % 3];
    const word = (position) => (position % 5 === 0 ? words[random.integer(4)] : `w${random.integer(count)}`);
    return { input: Array.from({ length: 10 }, (_, position) => word(position)).join(' '), output };
  });
}

/** Writes labelled texts as a folder of class folders, and returns its path. */
export function writeClassFolders(scratch, name, samples) {
  for (const [row, { input, output }] of samples.entries())
    scratch.write(`${name}/${output}/${row}.txt`, input);
  return scratch.path(name);
}

/** Options that gather the messages of a run's notes. */
export function listening() {
  const notes = [];
  return { notes, options: { onNote: ({ message }) => notes.push(message) } };
}
