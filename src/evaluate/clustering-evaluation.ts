import type { JsonObject } from '../core/json.js';
import type { EvaluationProvenance } from '../core/provenance.js';
import { formatCount, formatTable } from '../core/text-table.js';
import { Evaluation, formatFigure, formatFigures } from './evaluation.js';

/** The headline figures of a clustering. */
export type ClusteringMetrics = {
  /** The mean distance from an example to its centroid. */
  readonly meanDistance: number;
  /** From -1 to 1: how much nearer examples are to their own cluster than to the next. It needs two clusters. */
  readonly silhouette?: number;
  /** Normalised mutual information with the reference classes, if the data has any. */
  readonly nmi?: number;
  /** The same, adjusted so that chance scores 0. Prefer it when comparing numbers of clusters. */
  readonly ami?: number;
};

/** One cluster's figures. */
export interface ClusterScores {
  readonly cluster: number;
  /** How many examples fell in it. */
  readonly size: number;
  /** The mean over its examples. */
  readonly silhouette?: number;
  /** The reference classes of its examples, commonest first. */
  readonly classes: readonly { readonly label: string; readonly count: number }[];
}

/** @internal What an evaluator gathered. */
export type ClusteringTally = Pick<ClusteringEvaluation, 'metrics' | 'clusters' | 'silhouetteExamples'>;

const MOST_STORED_CLASSES = 100;

/** How well a clustering fits some data. */
export class ClusteringEvaluation extends Evaluation<'cluster'> {
  readonly task = 'cluster';
  readonly metrics: ClusteringMetrics;
  readonly clusters: readonly ClusterScores[];
  /** How many examples the silhouettes come from. They compare every pair, so large data is sampled. */
  readonly silhouetteExamples: number;

  /** @internal */
  constructor(provenance: EvaluationProvenance, tally: ClusteringTally) {
    super(provenance);
    this.metrics = tally.metrics;
    this.clusters = tally.clusters;
    this.silhouetteExamples = tally.silhouetteExamples;
  }

  toString(): string {
    const { meanDistance, silhouette, nmi, ami } = this.metrics;
    const ifClasses = (...cells: string[]): string[] => (nmi === undefined ? [] : cells);
    const perCluster = formatTable([
      ['cluster', 'examples', 'silhouette', ...ifClasses('commonest class', 'its examples')],
      ...this.clusters.map(({ cluster, size, silhouette: own, classes: [first] }) => [
        cluster,
        formatCount(size),
        own === undefined ? '' : formatFigure(own),
        ...(first ? [first.label, formatCount(first.count)] : []),
      ]),
    ]);
    const sampled =
      this.silhouetteExamples < this.examples ? ` (of ${formatCount(this.silhouetteExamples)})` : '';
    const summary = formatFigures({
      'mean distance': meanDistance,
      [`silhouette${sampled}`]: silhouette,
      'normalised mutual information': nmi,
      'adjusted mutual information': ami,
    });
    return `${perCluster}\n\n${summary}`;
  }

  /** @internal */
  protected details(): JsonObject {
    return {
      clusters: this.clusters.map((scores) => ({
        ...scores,
        classes: scores.classes.slice(0, MOST_STORED_CLASSES),
      })),
      silhouetteExamples: this.silhouetteExamples,
    };
  }
}
