export { ConjunctionProcessor, DeduplicateProcessor, FeatureProcessor } from './feature-processors.js';
export {
  DateExtractor,
  FieldExtractor,
  FloatExtractor,
  IntegerExtractor,
  StringExtractor,
} from './field-extractors.js';
export { CategoryFieldProcessor } from './fields/category-field.js';
export { DateFieldProcessor, type DatePart } from './fields/date-field.js';
export { FieldProcessor } from './fields/field-processor.js';
export { NumberFieldProcessor, NumberListFieldProcessor } from './fields/number-field.js';
export { PatternFieldProcessor } from './fields/pattern-field.js';
export { TextFieldProcessor } from './fields/text-field.js';
export {
  BinaryResponseProcessor,
  LabelResponseProcessor,
  MultiLabelResponseProcessor,
} from './responses/label-responses.js';
export { QuantileResponseProcessor, RegressionResponseProcessor } from './responses/number-responses.js';
export { ResponseProcessor } from './responses/response-processor.js';
export { RowProcessor } from './row-processor.js';
export type { RowView } from './row-view.js';
export { VectorFeaturizer, type VectorInput } from './vector-featurizer.js';
