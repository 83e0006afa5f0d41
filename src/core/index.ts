export type { CatalogEntry } from './components/catalog.js';
export type { Component, ComponentConfig, Definition } from './components/component.js';
export { type Option, type OptionSet, option } from './components/option.js';
export { Dataset, type DatasetOptions, type Example } from './data/dataset.js';
export type { Data } from './data/memory-source.js';
export type { Reading, ReadOptions } from './data/reading.js';
export { type Cell, type Header, type Row, TableRow } from './data/row.js';
export {
  type Annotations,
  type InputKind,
  type Metadata,
  type NamedVector,
  type RawOutput,
  type Sample,
  Source,
} from './data/source.js';
export type { SparseRows } from './data/sparse-rows.js';
export type { SplitOptions } from './data/split.js';
export { type FeatureVectorOptions, featureVector } from './data/vectors.js';
export { FeatureMap } from './features/feature-map.js';
export type { Feature, FeatureSink } from './features/feature-sink.js';
export type { FeatureSpace } from './features/feature-space.js';
export type { FeatureInfo, FeatureStatistics } from './features/feature-statistics.js';
export { Featurizer } from './features/featurizer.js';
export { JoinedFeaturizer } from './features/joined-featurizer.js';
export { Transformation, type Transformer } from './features/transformation.js';
export type { Json, JsonObject } from './json.js';
export { Model } from './model/model.js';
export { type Predictor, RowPredictor } from './model/predictor.js';
export type { Restorer, SavedState, StateReader } from './model/saved-state.js';
export { Trainer, type TrainerOptions } from './model/trainer.js';
export type { Ancestor, DataProvenance, EvaluationProvenance, ModelProvenance } from './provenance.js';
export {
  type AnomalyPrediction,
  type ClusterPrediction,
  type LabelPrediction,
  type LabelSetPrediction,
  type Output,
  type Prediction,
  type Span,
  type TagPrediction,
  type Task,
  UNKNOWN,
  type ValuePrediction,
} from './tasks.js';
export { VERSION } from './version.js';
