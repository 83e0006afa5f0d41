import type { Distance } from '../core/data/distance.js';
import { compareLabels } from '../core/data/labels.js';
import { concatenateRows, type SparseRows, selectRows } from '../core/data/sparse-rows.js';
import type { EvaluationProvenance } from '../core/provenance.js';
import { Random } from '../math/random.js';
import { ClusteringEvaluation } from './clustering-evaluation.js';
import { RowEvaluator, type TestBatch } from './evaluator.js';
import { Reservoir } from './keeping.js';
import { agreementOf } from './mutual-information.js';
import { silhouettesOf } from './silhouette.js';

interface Member {
  readonly cluster: number;
  readonly row: SparseRows;
}

const SAMPLE_SIZE = { least: 1000, most: 10_000 };

/** Between those sizes, the sample is cut so that its rows times its entries stay within this: about a second. */
const MOST_SILHOUETTE_WORK = 1e9;

/** Gathers a {@link ClusteringEvaluation}. */
export class ClusteringEvaluator extends RowEvaluator<'cluster'> {
  readonly #sizes = this.model.outputNames.map(() => 0);
  readonly #classes = this.model.outputNames.map(() => new Map<string, number>());
  readonly #sample = new Reservoir<Member>(SAMPLE_SIZE.most);
  #distances = 0;

  protected addRow(
    truth: string | undefined,
    scores: Float64Array,
    row: number,
    { rows }: TestBatch<'cluster'>,
  ): void {
    const cluster = scores.reduce(
      (nearest, distance, next) => (distance < scores[nearest] ? next : nearest),
      0,
    );
    this.#sizes[cluster]++;
    this.#distances += scores[cluster];
    if (truth !== undefined) this.#classes[cluster].set(truth, (this.#classes[cluster].get(truth) ?? 0) + 1);
    this.#sample.offer(() => ({ cluster, row: selectRows(rows, [row]) }));
  }

  async finish(provenance: EvaluationProvenance): Promise<ClusteringEvaluation> {
    const sample = affordablePart(this.#sample.items);
    const silhouettes = (await this.#silhouettes(sample)) ?? [];
    const byCluster = this.#sizes.map((): number[] => []);
    for (const [member, silhouette] of silhouettes.entries())
      byCluster[sample[member].cluster].push(silhouette);
    return new ClusteringEvaluation(provenance, {
      metrics: {
        meanDistance: this.#distances / provenance.data.examples,
        ...meanSilhouette(silhouettes),
        ...(this.#classes.some((counts) => counts.size > 0) && agreementOf(this.#classes)),
      },
      clusters: this.#sizes.map((size, cluster) => ({
        cluster,
        size,
        ...meanSilhouette(byCluster[cluster]),
        classes: Array.from(this.#classes[cluster], ([label, count]) => ({ label, count })).sort(
          (a, b) => b.count - a.count || compareLabels(a.label, b.label),
        ),
      })),
      silhouetteExamples: sample.length,
    });
  }

  /** By the distance that the predictor names, or else the Euclidean one. A missing value counts as 0. */
  #silhouettes(sample: readonly Member[]): Promise<number[] | undefined> {
    const { distance = 'euclidean' } = this.model.predictor as { distance?: Distance };
    const rows = concatenateRows(sample.map(({ row }) => row));
    const known = { ...rows, values: rows.values.map((value) => value || 0) };
    const clusters = sample.map(({ cluster }) => cluster);
    return silhouettesOf(
      { rows: known, featureCount: this.model.features.size, clusters, distance },
      this.run,
    );
  }
}

function affordablePart(members: Member[]): Member[] {
  const meanLength = members.reduce((sum, { row }) => sum + row.indices.length, 0) / members.length;
  const size = Math.max(Math.floor(Math.sqrt(MOST_SILHOUETTE_WORK / meanLength)), SAMPLE_SIZE.least);
  return size >= members.length ? members : new Random(0).shuffle(members).slice(0, size);
}

function meanSilhouette(silhouettes: readonly number[]): { silhouette?: number } {
  if (silhouettes.length === 0) return {};
  return { silhouette: silhouettes.reduce((sum, silhouette) => sum + silhouette) / silhouettes.length };
}
