export {
  IDFTransformation,
  L2NormTransformation,
  SublinearTransformation,
  TrimTransformation,
} from './count-transformations.js';
export { BinningTransformation, ImputeTransformation, LogTransformation } from './numeric-transformations.js';
export { LinearScalingTransformation, StandardiseTransformation } from './scaling.js';
