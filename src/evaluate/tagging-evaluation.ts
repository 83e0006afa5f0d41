import { compareLabels } from '../core/data/labels.js';
import type { JsonObject } from '../core/json.js';
import type { EvaluationProvenance } from '../core/provenance.js';
import { formatCount, formatTable } from '../core/text-table.js';
import type { TokenSpan } from '../sequence/spans.js';
import type { TagScheme } from '../sequence/tag-scheme.js';
import type { ConfusionMatrix } from './confusion-matrix.js';
import { type Counts, macroAverage, microAverage, type PrecisionRecall, precisionRecall } from './counts.js';
import { Evaluation, formatFigure, scoresRow } from './evaluation.js';
import type { Origin } from './evaluator.js';
import type { SpanTally } from './tagging-spans.js';

/** The headline figures of a tagger. Span figures are micro averages unless they say otherwise. */
export type TaggingMetrics = {
  /** The share of tokens with the right tag. */
  readonly accuracy: number;
  /** As conlleval counts: a tag that cannot continue a span starts one. */
  readonly spanPrecision: number;
  readonly spanRecall: number;
  readonly spanF1: number;
  readonly macroSpanF1: number;
  /** As seqeval's strict mode counts: a span that breaks the scheme is no span. */
  readonly strictSpanPrecision: number;
  readonly strictSpanRecall: number;
  readonly strictSpanF1: number;
};

/** The figures of one type of span. */
export interface SpanScores extends Counts, PrecisionRecall {
  readonly type: string;
}

/** A sequence whose spans are not all right. Its spans are in token positions. */
export interface TaggingMistake extends Origin {
  /** Absent if the data was a dataset. */
  readonly tokens?: readonly string[];
  readonly actual: readonly TokenSpan[];
  readonly predicted: readonly TokenSpan[];
}

/** @internal What an evaluator gathered. */
export interface TaggingTally {
  readonly scheme: TagScheme;
  readonly confusion: ConfusionMatrix;
  readonly spans: SpanTally;
  readonly strictSpans: SpanTally;
  readonly mistakes: readonly TaggingMistake[];
}

/** How well a tagger did, by tokens and by spans. */
export class TaggingEvaluation extends Evaluation<'tag'> {
  readonly task = 'tag';
  readonly metrics: TaggingMetrics;
  readonly scheme: TagScheme;
  /** How many tokens were evaluated. */
  readonly tokens: number;
  /** Each type of span, as conlleval counts. */
  readonly types: readonly SpanScores[];
  /** Each type of span, counting only those that are well formed. */
  readonly strictTypes: readonly SpanScores[];
  /** Of the tokens' tags. */
  readonly confusion: ConfusionMatrix;
  /** The first 25 sequences with a wrong or missing span. */
  readonly mistakes: readonly TaggingMistake[];

  /** @internal */
  constructor(provenance: EvaluationProvenance, tally: TaggingTally) {
    super(provenance);
    this.scheme = tally.scheme;
    this.confusion = tally.confusion;
    this.mistakes = tally.mistakes;
    this.types = scoresOf(tally.spans);
    this.strictTypes = scoresOf(tally.strictSpans);
    const tags = tally.confusion.totals();
    this.tokens = total(tags);
    const [spans, strict] = [microAverage(this.types), microAverage(this.strictTypes)];
    this.metrics = {
      accuracy: microAverage(tags).recall,
      spanPrecision: spans.precision,
      spanRecall: spans.recall,
      spanF1: spans.f1,
      macroSpanF1: macroAverage(this.types).f1,
      strictSpanPrecision: strict.precision,
      strictSpanRecall: strict.recall,
      strictSpanF1: strict.f1,
    };
  }

  toString(): string {
    const { types, strictTypes } = this;
    const strictF1 = new Map(strictTypes.map(({ type, f1 }) => [type, f1]));
    const perType = formatTable([
      ['type', 'spans', 'precision', 'recall', 'F1', 'strict F1'],
      ...types.map((scores) => scoresRow(scores.type, scores.actual, scores, strictF1.get(scores.type) ?? 0)),
      [],
      scoresRow('micro average', total(types), microAverage(types), this.metrics.strictSpanF1),
      scoresRow('macro average', total(types), macroAverage(types), macroAverage(strictTypes).f1),
    ]);
    const summary = formatTable([
      ['tokens', formatCount(this.tokens)],
      ['token accuracy', formatFigure(this.metrics.accuracy)],
      ['span F1', formatFigure(this.metrics.spanF1)],
    ]);
    return `${perType}\n\n${summary}`;
  }

  /** @internal */
  protected details(): JsonObject {
    return {
      scheme: this.scheme,
      tokens: this.tokens,
      types: this.types.map((scores) => ({ ...scores })),
      strictTypes: this.strictTypes.map((scores) => ({ ...scores })),
    };
  }
}

function scoresOf({ types }: SpanTally): SpanScores[] {
  const scores = types.map((counts) => ({ ...counts, ...precisionRecall(counts) }));
  return scores.sort((a, b) => compareLabels(a.type, b.type));
}

function total(all: readonly Counts[]): number {
  return all.reduce((sum, { actual }) => sum + actual, 0);
}
