export { type ExportOnnxOptions, exportOnnx } from './export-onnx.js';
export { type ImportOnnxOptions, importOnnx } from './import-onnx.js';
export { OnnxPredictor } from './onnx-predictor.js';
