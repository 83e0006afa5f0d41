import type { JsonObject } from '../../core/json.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import type { MessageReader } from '../protobuf/message-reader.js';
import { contentOf, openEnvelope } from './envelope.js';
import { readProvenance } from './provenance.js';

/** `ModelDataProto`. */
const MODEL_DATA = { provenance: 2, features: 4, outputs: 5 } as const;

/** `ImmutableFeatureMapProto`, and what `RealIDInfoProto` and `CategoricalIDInfoProto` share. */
const FEATURES = { infos: 1, name: 1, id: 3 } as const;

/** What the output domains of labels, sets of labels and regression targets share. */
const OUTPUTS = { names: 1, ids: 3 } as const;

/** What every Tribuo model holds besides its parameters. Names are in order of Tribuo's ids. */
export interface ModelData {
  readonly features: readonly string[];
  readonly outputs: readonly string[];
  readonly provenance: JsonObject;
}

/** Reads a `ModelDataProto` whose output domain is a message of the type `outputType`. */
export function readModelData(data: MessageReader, outputType: string): ModelData {
  const outputs = openEnvelope(data.message(MODEL_DATA.outputs, 'OutputDomainProto'), outputType);
  return {
    features: readFeatures(data.message(MODEL_DATA.features, 'FeatureDomainProto')),
    outputs: inOrderOfId(outputs, outputs.strings(OUTPUTS.names), outputs.int32s(OUTPUTS.ids)),
    provenance: readProvenance(data.message(MODEL_DATA.provenance, 'RootProvenanceProto')),
  };
}

function readFeatures(envelope: MessageReader): string[] {
  if (contentOf(envelope).name === 'HashedFeatureMapProto') {
    throw new StemmaError(
      'UNSUPPORTED',
      'The model has a HashedFeatureMap, so its feature names are hidden by a salt that the file does not hold. Train it without a HashingTrainer.',
    );
  }
  const map = openEnvelope(envelope, 'ImmutableFeatureMapProto');
  const names: string[] = [];
  const ids: number[] = [];
  for (const envelopeOfInfo of map.eachMessage(FEATURES.infos, 'VariableInfoProto')) {
    const info = contentOf(envelopeOfInfo);
    names.push(info.string(FEATURES.name));
    ids.push(info.int32(FEATURES.id));
  }
  return inOrderOfId(map, names, ids);
}

function inOrderOfId(message: MessageReader, names: readonly string[], ids: readonly number[]): string[] {
  if (names.length === 0 || names.length !== ids.length)
    throw message.invalid(`it has ${names.length} names and ${ids.length} ids`);
  const ordered = new Array<string>(names.length);
  ids.forEach((id, position) => {
    if (id < 0 || id >= names.length || ordered[id] !== undefined)
      throw message.invalid(`the id ${id} is repeated or out of range`);
    ordered[id] = names[position];
  });
  const repeated = ordered.toSorted().find((name, position, sorted) => name === sorted[position + 1]);
  if (repeated !== undefined) throw message.invalid(`the name ${quote(repeated)} occurs twice`);
  return ordered;
}
