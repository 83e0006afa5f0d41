import * as v from 'valibot';
import { sha256 } from '../../compute/sha256.js';
import type { Catalog } from '../../core/components/catalog.js';
import { type Component, configOf } from '../../core/components/component.js';
import { canonicalJson } from '../../core/json.js';
import { TASKS } from '../../core/tasks.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { RECIPE_OPTION_NAMES } from '../plan-training.js';
import { asWindowPlan, type StreamPlanningOptions, type WindowPlan } from './window-plan.js';

/** The shape of an {@link Origin}. */
export const originSchema = v.object({
  /** The SHA-256 of the options that the user gave. */
  request: v.string(),
  /** The SHA-256 of all in the plan that decides what is learned. */
  plan: v.string(),
  parent: v.nullable(v.string()),
  recipe: v.object({
    task: v.picklist(TASKS),
    featurizer: v.unknown(),
    transformations: v.array(v.unknown()),
    trainer: v.unknown(),
  }),
});

/**
 * Which training a checkpoint belongs to. Defaults and inference improve from one release to the next, so it
 * holds both what was asked for and the recipe that came of it.
 */
export type Origin = v.InferOutput<typeof originSchema>;

/** The SHA-256 of the options that decide a recipe. */
export function hashRequest(options: StreamPlanningOptions): string {
  const names = [...RECIPE_OPTION_NAMES, 'hashDimension'] as const;
  return sha256(canonicalJson(Object.fromEntries(names.map((name) => [name, options[name]]))));
}

/** The origin of the checkpoints that a plan saves. */
export function originOf(plan: WindowPlan, request: string): Origin {
  const recipe = {
    task: plan.task,
    featurizer: plan.featurizer.toJSON(),
    transformations: plan.transformations.map((transformation) => transformation.toJSON()),
    trainer: plan.trainer.toJSON(),
  };
  return { request, plan: hashPlan(plan), parent: parentOf(plan), recipe };
}

/** The plan by which a checkpoint goes on, or `undefined` if it belongs to another training. */
export function planToResume(
  saved: Origin,
  plan: WindowPlan,
  request: string,
  catalog: Catalog,
): WindowPlan | undefined {
  if (saved.plan === hashPlan(plan)) return plan;
  const earlier = saved.parent === parentOf(plan) ? rebuild(saved, plan, catalog) : undefined;
  // The hashes also differ when a component has merely gained an option.
  if (earlier && hashPlan(earlier) === hashPlan(plan)) return plan;
  return saved.request === request ? earlier : undefined;
}

/** The saved recipe as a plan. Parts that have not changed are kept, since the catalog may not know a user's own. */
function rebuild({ recipe }: Origin, plan: WindowPlan, catalog: Catalog): WindowPlan | undefined {
  const current = new Map(partsOf(plan).map((part) => [canonicalJson(part), part]));
  const build = <Kind extends Component>(config: unknown, kind: string): Kind =>
    catalog.build<Kind>(current.get(canonicalJson(config)) ?? config, { kind });
  try {
    return asWindowPlan({
      ...plan,
      task: recipe.task,
      featurizer: build(recipe.featurizer, 'featurizer'),
      transformations: recipe.transformations.map((config) => build(config, 'transformation')),
      trainer: build(recipe.trainer, 'trainer'),
    });
  } catch (error) {
    if (error instanceof StemmaError) return undefined;
    throw error;
  }
}

function hashPlan(plan: WindowPlan): string {
  const parts = partsOf(plan).map((part) => configOf(part, 'essential'));
  return sha256(canonicalJson({ task: plan.task, parts, parent: parentOf(plan) }));
}

function partsOf({ featurizer, transformations, trainer }: WindowPlan): Component[] {
  return [featurizer, ...transformations, trainer];
}

function parentOf({ inheritance }: WindowPlan): string | null {
  return inheritance?.parent.fingerprint ?? null;
}
