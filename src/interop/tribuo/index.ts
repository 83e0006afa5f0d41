export { readTribuoTensor, type Tensor } from './read-tensor.js';
export { writeTribuoTensor } from './write-tensor.js';
