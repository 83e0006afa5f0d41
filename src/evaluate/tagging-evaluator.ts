import type { Run } from '../compute/run.js';
import { LabelIndex } from '../core/data/labels.js';
import type { Model } from '../core/model/model.js';
import type { EvaluationProvenance } from '../core/provenance.js';
import { StemmaError } from '../errors/stemma-error.js';
import { segmentationOf } from '../sequence/sequence-featurizer.js';
import { findSpans, findStrictSpans } from '../sequence/spans.js';
import { type ParsedTag, parseTag } from '../sequence/tag-scheme.js';
import { Tagger } from '../sequence/tagger.js';
import { ConfusionMatrix } from './confusion-matrix.js';
import type { Evaluator, TestBatch } from './evaluator.js';
import { MOST_LISTED } from './keeping.js';
import { TaggingEvaluation, type TaggingMistake } from './tagging-evaluation.js';
import { SpanTally } from './tagging-spans.js';

/** Gathers a {@link TaggingEvaluation}. */
export class TaggingEvaluator implements Evaluator<'tag'> {
  readonly #model: Model<unknown, 'tag'>;
  readonly #tagger: Tagger;
  readonly #run: Run;
  readonly #labels: LabelIndex;
  readonly #parsed: ParsedTag[] = [];
  readonly #confusion: Map<number, number>[] = [];
  readonly #spans = new SpanTally();
  readonly #strictSpans = new SpanTally();
  readonly #mistakes: TaggingMistake[] = [];

  constructor(model: Model<unknown, 'tag'>, run: Run) {
    if (!(model.predictor instanceof Tagger)) {
      throw new StemmaError('UNSUPPORTED', 'To be evaluated, a predictor of tags must extend Tagger.');
    }
    this.#model = model;
    this.#tagger = model.predictor;
    this.#run = run;
    this.#labels = new LabelIndex(model.outputNames);
  }

  async add(batch: TestBatch<'tag'>): Promise<void> {
    let first = 0;
    for (const [example, length] of batch.lengths.entries()) {
      this.#addSequence(batch, example, first);
      first += length;
      if (example % 64 === 63) await this.#run.pause();
    }
  }

  finish(provenance: EvaluationProvenance): TaggingEvaluation {
    if (this.#confusion.length === 0) {
      throw new StemmaError(
        'BAD_DATA',
        'All sequences are empty, from sequence 1 on, so there is nothing to evaluate.',
      );
    }
    this.#labels.report(this.#run);
    return new TaggingEvaluation(provenance, {
      scheme: this.#tagger.scheme,
      confusion: new ConfusionMatrix(this.#labels.names, this.#confusion),
      spans: this.#spans,
      strictSpans: this.#strictSpans,
      mistakes: this.#mistakes,
    });
  }

  #addSequence(batch: TestBatch<'tag'>, example: number, first: number): void {
    const [origin, length] = [batch.origin(example), batch.lengths[example]];
    const segmentation =
      origin.input === undefined
        ? undefined
        : segmentationOf(this.#model.space.featurizer, origin.input, length);
    const actual = (batch.outputs[example] ?? []).map((tag) => this.#labels.position(tag));
    const chosen: number[] = [];
    for (const end of segmentation?.sentenceEnds ?? [length]) {
      for (const label of this.#tagger.tagRows(batch.rows, first + chosen.length, first + end))
        chosen.push(label);
    }
    actual.forEach((label, token) => {
      this.#confusion[label] ??= new Map();
      this.#confusion[label].set(chosen[token], (this.#confusion[label].get(chosen[token]) ?? 0) + 1);
    });
    const { scheme } = this.#tagger;
    const [goldTags, predictedTags] = [this.#parse(actual), this.#parse(chosen)];
    const [gold, predicted] = [findSpans(goldTags), findSpans(predictedTags)];
    this.#strictSpans.add(findStrictSpans(goldTags, scheme), findStrictSpans(predictedTags, scheme));
    if (this.#spans.add(gold, predicted) || this.#mistakes.length === MOST_LISTED) return;
    this.#mistakes.push({ ...origin, tokens: segmentation?.tokens, actual: gold, predicted });
  }

  #parse(labels: readonly number[]): ParsedTag[] {
    return labels.map((label) => {
      this.#parsed[label] ??= parseTag(this.#labels.names[label], this.#tagger.scheme);
      return this.#parsed[label];
    });
  }
}
