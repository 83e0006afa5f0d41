import { readVectors, report } from './timing.js';

report(readVectors(), { dot: (a, b) => a.dot(b), add: (a, b) => a.add(b).numActiveElements });
