export { KMeansTrainer } from './k-means-trainer.js';
export { centroidsOf, type NamedCentroid } from './named-centroids.js';
