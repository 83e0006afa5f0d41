export {
  IDFTransformation,
  L2NormTransformation,
  SublinearTransformation,
  TrimTransformation,
} from './count-transformations.js';
