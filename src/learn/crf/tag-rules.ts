import type { TokenSpan } from '../../sequence/spans.js';
import {
  allows,
  continues,
  OUTSIDE,
  type ParsedTag,
  parseTag,
  type TagScheme,
} from '../../sequence/tag-scheme.js';
import type { Posterior } from './posterior.js';

/** What a tag scheme says about a model's labels, by their ids. */
export class TagRules {
  readonly tags: readonly ParsedTag[];
  readonly #scheme: TagScheme;
  readonly #labelsOfType = new Map<string, number[]>();

  constructor(names: readonly string[], scheme: TagScheme) {
    this.#scheme = scheme;
    this.tags = names.map((name) => parseTag(name, scheme));
    this.tags.forEach(({ type }, label) => {
      this.#labelsOfType.set(type, [...(this.#labelsOfType.get(type) ?? []), label]);
    });
  }

  /** A copy of transition scores in which those that the scheme forbids are -Infinity. */
  constrainTransitions(transitions: Float64Array): Float64Array {
    const { tags } = this;
    return transitions.map((score, cell) =>
      allows(this.#scheme, tags[Math.floor(cell / tags.length)], tags[cell % tags.length])
        ? score
        : Number.NEGATIVE_INFINITY,
    );
  }

  /** Forbids, in place, the labels that cannot start or end a sequence. */
  constrainEdges(local: Float64Array): Float64Array {
    const last = local.length - this.tags.length;
    this.tags.forEach((tag, label) => {
      if (!allows(this.#scheme, OUTSIDE, tag)) local[label] = Number.NEGATIVE_INFINITY;
      if (!allows(this.#scheme, tag, OUTSIDE)) local[last + label] = Number.NEGATIVE_INFINITY;
    });
    return local;
  }

  /**
   * The probability of all the paths that mark exactly this span: it starts at its first token, goes on through
   * the others and stops after its last. It is constrained forward-backward (Culotta and McCallum 2004), with
   * the passes outside the span shared among all spans.
   */
  spanProbability(posterior: Posterior, { type, start, end }: TokenSpan): number {
    const { tags } = this;
    const own = this.#labelsOfType.get(type) ?? [];
    const marginals = (token: number): number[] =>
      own.map((label) => posterior.marginals[token * tags.length + label]);
    let masses = marginals(start);
    if (start > 0) {
      const joined = this.#carry(posterior, own, marginals(start - 1), start - 1);
      masses = masses.map((mass, position) => mass - joined[position]);
    }
    for (let token = start; token < end - 1; token++) masses = this.#carry(posterior, own, masses, token);
    const isLast = end * tags.length === posterior.marginals.length;
    const longer = isLast ? 0 : sum(this.#carry(posterior, own, masses, end - 1));
    return Math.min(Math.max(sum(masses) - longer, 0), 1);
  }

  /** Moves probability on from `token` along only those transitions among `own` that continue a span. */
  #carry(posterior: Posterior, own: readonly number[], masses: readonly number[], token: number): number[] {
    const carried = own.map(() => 0);
    for (let from = 0; from < own.length; from++) {
      for (let to = 0; to < own.length; to++) {
        if (continues(this.tags[own[from]], this.tags[own[to]]))
          carried[to] += masses[from] * posterior.step(token, own[from], own[to]);
      }
    }
    return carried;
  }
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
