import { builtIn } from '../core/components/component.js';
import { listIn } from '../core/data/sequence-record.js';
import type { Annotations, Sample } from '../core/data/source.js';
import type { FeatureSink } from '../core/features/feature-sink.js';
import { isRecord } from '../core/json.js';
import { quote, StemmaError } from '../errors/stemma-error.js';
import { type Segmentation, SequenceFeaturizer } from './sequence-featurizer.js';

/** The features of one token: values by name, or the names of those whose value is 1. */
export type TokenVector = Readonly<Record<string, number>> | readonly string[];

/** The features of each token, with the tokens themselves if predictions should show them. */
export type TokenVectors =
  readonly TokenVector[] | { readonly features: readonly TokenVector[]; readonly tokens?: readonly string[] };

/** Takes ready-made features for each token, as a CRF from another library needs. */
export class TokenVectorFeaturizer extends SequenceFeaturizer<TokenVectors> {
  static readonly definition = builtIn({
    type: 'token-vectors',
    help: 'Ready-made features for each token.',
  });

  featurize(input: TokenVectors, sink: FeatureSink): void {
    for (const token of read(input).features) {
      if (typeof token !== 'object' || token === null) throw badInput(input);
      for (const [name, value] of Array.isArray(token)
        ? token.map((name) => [name, 1])
        : Object.entries(token)) {
        if (typeof name !== 'string' || !Number.isFinite(value)) throw badInput(token);
        sink.add(name, value);
      }
      sink.endRow();
    }
  }

  override annotate({ input, output }: Sample<TokenVectors>): Annotations {
    return {
      output: output ?? (isRecord(input) ? (listIn(input, 'tags') as string[] | undefined) : undefined),
    };
  }

  segment(input: TokenVectors): Segmentation {
    const { features, tokens = features.map(() => '') } = read(input);
    return { tokens, sentenceEnds: [features.length] };
  }
}

function read(input: unknown): Extract<TokenVectors, { features: unknown }> {
  const { features, tokens } = isRecord(input) ? input : { features: input, tokens: undefined };
  if (!Array.isArray(features)) throw badInput(input);
  if (tokens === undefined) return { features };
  if (Array.isArray(tokens) && tokens.length === features.length)
    return { features, tokens: tokens.map(String) };
  throw new StemmaError(
    'BAD_DATA',
    `There are features for ${features.length} tokens, and the tokens are ${quote(tokens)}.`,
  );
}

function badInput(found: unknown): StemmaError {
  return new StemmaError(
    'BAD_DATA',
    `The model takes the features of each token, such as { "features": [{ "word=Paris": 1 }] }, not ${quote(found)}.`,
  );
}
