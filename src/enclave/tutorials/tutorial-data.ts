import { join } from 'node:path';
import type { Data } from '../../core/data/memory-source.js';
import type { Sample, Source } from '../../core/data/source.js';
import { splitPositions } from '../../core/data/split.js';
import { quoteList, StemmaError } from '../../errors/stemma-error.js';
import { GaussianClusterSource } from '../../learn/generators/index.js';
import { Random } from '../../math/random.js';
import { openData } from '../../node/open-data.js';
import { listFolder } from '../../node/sources/directory-listing.js';

/** Data for training and for testing. */
export interface Parts {
  readonly train: Data<unknown>;
  readonly test: Data<unknown>;
}

/** The data of the tutorials that do not draw their own. */
export interface TutorialData {
  /** With the column `species`. */
  readonly iris: Parts;
  /** With the column `quality`. */
  readonly wine: Parts;
  readonly digits: Parts;
}

const IRIS_COLUMNS = ['sepalLength', 'sepalWidth', 'petalLength', 'petalWidth', 'species'];
const TEST_SHARE = 0.3;
const SEED = 1;

/** Finds Iris, red wine quality and MNIST, gzipped or not, in a folder or the folders directly inside it. */
export async function openTutorialData(root: string): Promise<TutorialData> {
  const folders = [root, ...listFolder(root).folders.map((name) => join(root, name))];
  const listings = folders.map((folder) => ({ folder, files: listFolder(folder).files }));
  const find = (...names: string[]): string => {
    for (const name of names.flatMap((plain) => [plain, `${plain}.gz`])) {
      const listing = listings.find(({ files }) => files.includes(name));
      if (listing) return join(listing.folder, name);
    }
    throw new StemmaError(
      'IO',
      `No file here, or one folder down, is named ${quoteList(names).replaceAll(', ', ' or ')}. Add it, or give no folder to use generated data.`,
      { place: { file: root } },
    );
  };
  return {
    iris: await split(await openData(find('bezdekIris.data', 'iris.data'), { header: IRIS_COLUMNS })),
    wine: await split(await openData(find('winequality-red.csv'))),
    digits: {
      train: await openData(find('train-images-idx3-ubyte', 'train-images.idx3-ubyte')),
      test: await openData(find('t10k-images-idx3-ubyte', 't10k-images.idx3-ubyte')),
    },
  };
}

async function split(source: Source): Promise<Parts> {
  const samples: Sample[] = [];
  for await (const sample of source.samples()) samples.push(sample);
  const { train, test } = splitPositions(samples.length, TEST_SHARE, SEED);
  return { train: Array.from(train, (at) => samples[at]), test: Array.from(test, (at) => samples[at]) };
}

/** Stand-ins of the same shapes, drawn from normal distributions. */
export function generateTutorialData(): TutorialData {
  const random = new Random(SEED);
  const rows = (count: number, row: (position: number) => object): Parts => {
    const all = Array.from({ length: count }, (_, position) => row(position));
    return { train: all.slice(count * TEST_SHARE), test: all.slice(0, count * TEST_SHARE) };
  };
  const near = (mean: number, deviation: number): number => mean + deviation * random.normal();

  const iris = rows(150, (position) => {
    const kind = position % 3;
    const cells = [
      near(5 + 0.8 * kind, 0.5),
      near(3, 0.4),
      near(1.5 + 2 * kind, 0.5),
      near(0.3 + kind, 0.2),
      'ABC'[kind],
    ];
    return Object.fromEntries(IRIS_COLUMNS.map((name, column) => [name, cells[column]]));
  });
  const wine = rows(1600, () => {
    const [alcohol, acidity, sulphates] = [near(10.5, 1), near(0.5, 0.15), near(0.65, 0.15)];
    return { alcohol, acidity, sulphates, quality: near(2 + 0.4 * alcohol - 2 * acidity + sulphates, 0.4) };
  });
  const centres = Array.from({ length: 10 }, () => Array.from({ length: 64 }, () => near(128, 20)));
  const digits = (examples: number, seed: number): Source =>
    new GaussianClusterSource({ centres, deviation: 50, examples, seed });
  return { iris, wine, digits: { train: digits(2000, 1), test: digits(500, 2) } };
}
