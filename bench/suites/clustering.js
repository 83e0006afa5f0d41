// k-means on MNIST's 60,000 images beside scikit-learn, with equal settings and threads.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { projectRoot, sharedData } from '../../test/support/shared-data.js';
import { measure, median, printTable, times } from '../measure.js';
import { python, SCIKIT_LEARN } from '../peers.js';

const CASES = {
  // One start gives both the same rounds and the same clusters.
  '10 clusters from the first rows': { clusters: 10, fromFirstRows: true, maxIterations: 300, seeds: [0] },
  // The number of rounds depends on the draw, so each has several.
  '10 clusters by k-means++, mean of 3 seeds': { clusters: 10, maxIterations: 300, seeds: [0, 1, 2] },
  '100 clusters from the first rows, 20 rounds': {
    clusters: 100,
    fromFirstRows: true,
    maxIterations: 20,
    seeds: [0],
  },
};

const threads = availableParallelism();
const images = sharedData('mnist', 'train-images-idx3-ubyte.gz');
const ours = [process.execPath, join(projectRoot, 'bench/peers/clustering/stemma.js')];
const peer = python('bench/peers/clustering/k_means.py', [SCIKIT_LEARN]);
const fitSeconds = ({ results }) => median(results.map(({ seconds }) => seconds));

printTable(
  `k-means on MNIST, ${threads} threads`,
  Object.entries(CASES).flatMap(([title, settings]) => {
    const args = [images, JSON.stringify({ ...settings, threads })];
    const measured = measure({ Stemma: [...ours, ...args], 'scikit-learn': [...peer, ...args] });
    return Object.entries(measured).map(([name, own], position) => ({
      case: position === 0 ? title : '',
      '': name,
      'seconds to fit': fitSeconds(own).toFixed(2),
      'mean squared distance': own.result.cost.toFixed(0),
      'peak MB': own.megabytes.toFixed(0),
      "time over Stemma's": times(fitSeconds(own) / fitSeconds(measured.Stemma)),
    }));
  }),
);
