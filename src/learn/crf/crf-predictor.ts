import * as v from 'valibot';
import { rowCount, type SparseRows } from '../../core/data/sparse-rows.js';
import type { FeatureSpace } from '../../core/features/feature-space.js';
import { outputNamesSchema, type SavedState, type StateReader } from '../../core/model/saved-state.js';
import type { Span, TagPrediction } from '../../core/tasks.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { type Segmentation, segmentationOf } from '../../sequence/sequence-featurizer.js';
import { findSpans, type TokenSpan } from '../../sequence/spans.js';
import { TAG_SCHEMES, type TagScheme } from '../../sequence/tag-scheme.js';
import { Tagger } from '../../sequence/tagger.js';
import { type Chain, type Path, viterbi } from './chain.js';
import { type CRFWeights, localScores, MOST_TAGS } from './crf-weights.js';
import { Posterior } from './posterior.js';
import { TagRules } from './tag-rules.js';
import { Transitions } from './transitions.js';

/** How a CRF reads and chooses tags. */
export interface Decoding {
  readonly scheme: TagScheme;
  /** Whether the transitions that the scheme does not allow are forbidden. */
  readonly constrained: boolean;
}

/** One sentence, scored, with its best path. */
export interface DecodedSentence extends Chain, Path {
  /** The position of its first token in the whole input. */
  readonly first: number;
}

const fieldsSchema = v.object({
  outputNames: v.pipe(outputNamesSchema, v.maxLength(MOST_TAGS)),
  scheme: v.picklist(TAG_SCHEMES),
  constrained: v.boolean(),
  precision: v.picklist([32, 64]),
});

/** Tags each sentence with the most probable path of a linear-chain CRF, and gives each span its probability. */
export class CRFPredictor extends Tagger implements Decoding {
  static readonly type = 'crf';

  readonly scheme: TagScheme;
  readonly constrained: boolean;
  readonly #rules: TagRules;
  readonly #transitions: Transitions;

  constructor(
    readonly outputNames: readonly string[],
    readonly weights: CRFWeights,
    { scheme, constrained }: Decoding,
  ) {
    super();
    this.scheme = scheme;
    this.constrained = constrained;
    this.#rules = new TagRules(outputNames, scheme);
    this.#transitions = this.#transitionsWith(constrained);
  }

  static restore(state: StateReader): CRFPredictor {
    const { outputNames, precision, ...decoding } = state.fields(fieldsSchema);
    const count = outputNames.length;
    const offsets = state.tensor('offsets', Int32Array, state.featureCount + 1);
    const size = offsets[state.featureCount];
    const labels = state.tensor('labels', Uint16Array, size);
    for (let feature = 0; feature < offsets.length; feature++) {
      if (offsets[feature] < (feature > 0 ? offsets[feature - 1] : 0))
        state.fail('its offsets are out of order');
    }
    for (let weight = 0; weight < size; weight++) {
      if (labels[weight] >= count) state.fail('a weight is for a tag that does not exist');
    }
    const values =
      precision === 32
        ? state.tensor('values', Float32Array, size)
        : state.tensor('values', Float64Array, size);
    const biases = state.tensor('biases', Float64Array, count);
    const transitions = state.tensor('transitions', Float64Array, count * count);
    for (const weights of [values, biases, transitions]) {
      for (let at = 0; at < weights.length; at++)
        if (!Number.isFinite(weights[at])) state.fail('a weight is not finite');
    }
    return new CRFPredictor(outputNames, { biases, transitions, offsets, labels, values }, decoding);
  }

  predict<Input>(input: Input, space: FeatureSpace<Input>): TagPrediction {
    const { segmentation, sentences, known } = this.decodeInput(input, space);
    const { tokens } = segmentation;
    const tags: string[] = [];
    const spans: Span[] = [];
    for (const sentence of sentences) this.spell(sentence, segmentation, { tags, spans });
    return known ? { tokens, tags, spans } : { tokens, tags, spans, noKnownFeatures: true };
  }

  tagRows(rows: SparseRows, first: number, end: number): Int32Array {
    return this.#decode(rows, first, end).labels;
  }

  /** @internal Featurizes an input and decodes each of its sentences. */
  decodeInput<Input>(
    input: Input,
    space: FeatureSpace<Input>,
  ): { segmentation: Segmentation; sentences: Iterable<DecodedSentence>; known: boolean } {
    const raw = space.rawRows(input);
    const segmentation = segmentationOf(space.featurizer, input, rowCount(raw));
    const sentences = this.#decodeAll(space.transform(raw), segmentation.sentenceEnds);
    return { segmentation, sentences, known: raw.indices.length > 0 };
  }

  /** Decodes the sentences that end at the given rows, leaving out empty ones. */
  *#decodeAll(rows: SparseRows, ends: Iterable<number>): Generator<DecodedSentence> {
    let first = 0;
    for (const end of ends) {
      if (end > first) yield this.#decode(rows, first, end);
      first = end;
    }
  }

  /** @internal Adds the tags and spans of a sentence's path to those of its input. */
  spell(
    sentence: DecodedSentence,
    segmentation: Segmentation,
    into: { tags: string[]; spans: Span[] },
  ): void {
    const labels = Array.from(sentence.labels);
    for (const label of labels) into.tags.push(this.outputNames[label]);
    let posterior: Posterior | undefined;
    for (const span of findSpans(labels.map((label) => this.#rules.tags[label]))) {
      posterior ??= new Posterior(sentence);
      into.spans.push(
        placeSpan(span, sentence.first, segmentation, this.#rules.spanProbability(posterior, span)),
      );
    }
  }

  save(): SavedState {
    const { outputNames, scheme, constrained, weights } = this;
    const precision = 8 * weights.values.BYTES_PER_ELEMENT;
    return {
      type: CRFPredictor.type,
      fields: { outputNames, scheme, constrained, precision },
      tensors: { ...weights },
    };
  }

  #transitionsWith(constrained: boolean): Transitions {
    const { transitions } = this.weights;
    return new Transitions(
      this.outputNames.length,
      constrained ? this.#rules.constrainTransitions(transitions) : transitions,
    );
  }

  #decode(rows: SparseRows, first: number, end: number, constrained = this.constrained): DecodedSentence {
    const local = localScores(this.weights, rows, first, end);
    if (constrained) this.#rules.constrainEdges(local);
    const transitions =
      constrained === this.constrained ? this.#transitions : this.#transitionsWith(constrained);
    const { labels, score } = viterbi({ local, transitions });
    if (Number.isFinite(score)) return { local, transitions, labels, score, first };
    // A model may lack the tags for any allowed path, as one with only B- and E- does for a single token.
    if (constrained) return this.#decode(rows, first, end, false);
    throw new StemmaError(
      'BAD_DATA',
      'The input has values too large for the model to give a finite answer.',
    );
  }
}

function placeSpan(
  span: TokenSpan,
  first: number,
  { tokens, source }: Segmentation,
  confidence: number,
): Span {
  const { type } = span;
  const [start, end] = [first + span.start, first + span.end];
  if (!source) return { type, text: tokens.slice(start, end).join(' '), start, end, confidence };
  const [from, to] = [source.places[start].start, source.places[end - 1].end];
  return { type, text: source.text.slice(from, to), start: from, end: to, confidence };
}
