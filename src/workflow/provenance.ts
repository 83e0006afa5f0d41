import { sha256 } from '../compute/sha256.js';
import { canonicalJson, isRecord, type Json } from '../core/json.js';
import { Model, requireModel } from '../core/model/model.js';
import type { EvaluationProvenance, ModelProvenance } from '../core/provenance.js';
import type { Task } from '../core/tasks.js';
import { printable } from '../core/text-table.js';

type Account = ModelProvenance | EvaluationProvenance;

/** The provenance of a model or of an evaluation, or else the model or evaluation itself. */
export type Provenance = Account | { readonly provenance: Account };

const accountOf = (given: Provenance): Account => ('provenance' in given ? given.provenance : given);

/** One thing in which two provenances differ. A side that lacks it has `undefined`. */
export interface Difference {
  /** Such as `trainer.optimiser.learningRate`. */
  readonly path: string;
  readonly first: Json | undefined;
  readonly second: Json | undefined;
}

const isBranch = (value: unknown): value is object =>
  isRecord(value) || (Array.isArray(value) && value.some((item) => typeof item === 'object'));

/** Provenance as an indented tree, safe to print on a terminal. */
export function formatProvenance(provenance: Provenance): string {
  return branches(accountOf(provenance), '').join('\n');
}

function branches(node: object, indent: string): string[] {
  const entries = Object.entries(node).filter(
    ([key, value]) => value !== undefined && (key !== 'type' || indent === ''),
  );
  return entries.flatMap(([key, value], position) => {
    const last = position === entries.length - 1;
    const name = Array.isArray(node) ? `${position + 1}.` : `${key}:`;
    const own = isBranch(value) ? ((value as { type?: unknown }).type ?? '') : value;
    const line = `${indent}${last ? '└─' : '├─'} ${name} ${typeof own === 'string' ? own : JSON.stringify(own)}`;
    return [
      printable(line.trimEnd()),
      ...(isBranch(value) ? branches(value, indent + (last ? '   ' : '│  ')) : []),
    ];
  });
}

/** Everything in which two provenances differ. Components of different types count as one difference. */
export function compareProvenance(first: Provenance, second: Provenance): Difference[] {
  return differences(accountOf(first), accountOf(second), '');
}

function differences(first: unknown, second: unknown, path: string): Difference[] {
  if (canonicalJson(first) === canonicalJson(second)) return [];
  const typeOf = (value: object): unknown =>
    Array.isArray(value) ? Array : (value as { type?: unknown }).type;
  if (!isBranch(first) || !isBranch(second) || typeOf(first) !== typeOf(second)) {
    return [{ path, first: first as Json, second: second as Json }];
  }
  const [a, b] = [new Map(Object.entries(first)), new Map(Object.entries(second))];
  return [...new Set([...a.keys(), ...b.keys()])].flatMap((key) =>
    differences(
      a.get(key),
      b.get(key),
      Array.isArray(first) ? `${path}[${key}]` : path ? `${path}.${key}` : key,
    ),
  );
}

/** The SHA-256 of a provenance's JSON with sorted keys. */
export function hashProvenance(provenance: Provenance): string {
  return sha256(canonicalJson(accountOf(provenance)));
}

/**
 * The same model for others to have. Everything about its data, its ancestors and when and where it was
 * made is replaced by {@link hashProvenance} of the original, which ties it to the record that you keep.
 * The featurizer, transformations and trainer stay, and so does the fingerprint.
 */
export function redactProvenance<Input, T extends Task>(model: Model<Input, T>): Model<Input, T> {
  requireModel(model, 'redactProvenance');
  const { task, featurizer, transformations, trainer, versions } = model.provenance;
  const source = { type: 'redacted', provenanceSha256: hashProvenance(model.provenance) };
  const data = { source, sha256: '', examples: 0, skipped: 0, selections: [] };
  const provenance = {
    task,
    data,
    featurizer,
    transformations,
    trainer,
    versions: { ...versions, runtime: '' },
    trainedAt: '',
  };
  return new Model({ space: model.space, predictor: model.predictor, provenance }, model.learned);
}
