import { formatCount } from '../../core/text-table.js';
import type { ClusteringEvaluation, ClusterScores } from '../../evaluate/clustering-evaluation.js';
import { card, meter, table } from '../blocks.js';
import { heatMap, MOST_HEAT_LABELS, widthFor } from '../heat-map.js';
import type { Content } from '../markup.js';

/** The cards of a clustering's report. */
export function clusteringCards({ clusters, examples }: ClusteringEvaluation): Content {
  const sizes = table(clusters, [
    { heading: 'Cluster', kind: 'name', cell: ({ cluster }) => cluster },
    { heading: 'Examples', cell: ({ size }) => meter(size / examples, formatCount(size)) },
    { heading: 'Silhouette', cell: ({ silhouette }) => silhouette?.toFixed(3) },
  ]);
  return [
    card('Clusters', 'A silhouette near 1 means that a cluster stands well apart.', sizes, 'half'),
    classesCard(clusters),
  ];
}

function classesCard(all: readonly ClusterScores[]): Content {
  const clusters = all.toSorted((a, b) => b.size - a.size).slice(0, MOST_HEAT_LABELS);
  // Taking each cluster's commonest class first puts the large counts near the diagonal.
  const ranked = clusters.flatMap(({ classes }) => classes.map(({ label }, rank) => ({ label, rank })));
  const classes = [...new Set(ranked.sort((a, b) => a.rank - b.rank).map(({ label }) => label))];
  const columns = classes.slice(0, MOST_HEAT_LABELS);
  if (columns.length === 0) return undefined;
  const cut =
    (all.length > clusters.length || classes.length > columns.length) && ' Only the largest are shown.';
  const map = heatMap({
    rows: clusters.map(({ cluster }) => `cluster ${cluster}`),
    columns,
    totals: clusters.map(({ size }) => size),
    count: (row, column) => clusters[row].classes.find(({ label }) => label === columns[column])?.count ?? 0,
    isRight: (row, column) => clusters[row].classes[0].label === columns[column],
  });
  return card(
    'Classes in each cluster',
    ["Each cluster's commonest is in bold.", cut],
    map,
    widthFor(columns.length),
  );
}
