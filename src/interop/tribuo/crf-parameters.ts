import { quote, StemmaError } from '../../errors/stemma-error.js';
import { CRFParameters } from '../../learn/crf/crf-parameters.js';
import { MessageReader } from '../protobuf/message-reader.js';
import { MessageWriter } from '../protobuf/message-writer.js';
import { classOf, openEnvelope, writeEnvelope } from './envelope.js';
import { readMatrix, readVector } from './read-tensor.js';
import { writeTribuoTensor } from './write-tensor.js';

const CLASS = 'org.tribuo.classification.sgd.crf.CRFParameters';

/** `CRFParametersProto`. */
const FIELDS = { featureCount: 1, labelCount: 2, biases: 3, featureLabel: 4, labelLabel: 5 } as const;

/** Reads the bytes of the `ParametersProto` that Tribuo's `CRFParameters.serialize` gives. */
export function readTribuoCRFParameters(bytes: Uint8Array): CRFParameters {
  return readCRFParameters(new MessageReader(bytes, 'ParametersProto'));
}

/** Reads a `ParametersProto`, which may lie inside a model. */
export function readCRFParameters(envelope: MessageReader): CRFParameters {
  if (classOf(envelope) !== CLASS)
    throw envelope.invalid(`its class is ${quote(classOf(envelope))}, not CRFParameters`);
  const data = openEnvelope(envelope, 'CRFParametersProto');
  const [features, labels] = [data.int32(FIELDS.featureCount), data.int32(FIELDS.labelCount)];
  return new CRFParameters([
    readVector(data, FIELDS.biases, labels),
    readMatrix(data, FIELDS.featureLabel, [labels, features]),
    readMatrix(data, FIELDS.labelLabel, [labels, labels]),
  ]);
}

/** The bytes of a `ParametersProto`. In Java, read them with `Parameters.deserialize(ParametersProto.parseFrom(bytes))`. */
export function writeTribuoCRFParameters(parameters: CRFParameters): Uint8Array {
  if (!(parameters instanceof CRFParameters)) {
    throw new StemmaError(
      'BAD_ARGUMENT',
      `Expected CRFParameters, not ${quote(parameters)}. For those of a model, use crfParametersOf.`,
    );
  }
  const [biases, featureLabel, labelLabel] = parameters.get().map(writeTribuoTensor);
  const data = new MessageWriter()
    .int32(FIELDS.featureCount, parameters.featureCount)
    .int32(FIELDS.labelCount, parameters.labelCount)
    .message(FIELDS.biases, biases)
    .message(FIELDS.featureLabel, featureLabel)
    .message(FIELDS.labelLabel, labelLabel);
  return writeEnvelope(CLASS, 'tribuo.classification.sgd.CRFParametersProto', data);
}
