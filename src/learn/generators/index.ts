export { GaussianAnomalySource, GaussianClusterSource } from './gaussian-sources.js';
