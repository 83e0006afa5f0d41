import type { Catalog } from '../../core/components/catalog.js';
import { Component } from '../../core/components/component.js';
import { wrongOption } from '../../core/components/validation.js';
import type { Source } from '../../core/data/source.js';
import { canonicalJson, type Json, mapValues } from '../../core/json.js';
import type { Plan } from '../plan.js';
import { type PlanningOptions, planTraining } from '../plan-training.js';
import { catalogOf } from '../recipe.js';
import { type Settings, withSettings } from '../settings.js';
import { Draw, type Point } from './search-space.js';

/** One recipe of a search. */
export interface Candidate {
  /** The values that the search chose. */
  readonly settings: Settings;
  readonly plan: Plan;
}

/** The names whose values decide what else is inferred, so that each needs a look at the data. */
const PLANNED = ['learner', 'trainer', 'ngram', 'featurizer', 'transformations'];

/** The names that would change what is measured, so that scores could not be compared. */
const FIXED = ['task', 'target', 'source', 'weight'];

/** Turns the points of a search into plans. */
export class CandidatePlanner {
  readonly #catalog: Catalog;
  readonly #plans = new Map<string, Plan>();

  constructor(
    private readonly source: Source,
    private readonly options: PlanningOptions,
  ) {
    this.#catalog = catalogOf(options);
  }

  /** The candidates of some points, without those that repeat an earlier one's recipe. */
  async candidatesOf(points: readonly Point[]): Promise<Candidate[]> {
    const candidates = new Map<string, Candidate>();
    for (const point of points) {
      const candidate = await this.candidateOf(point);
      const recipe = canonicalJson(candidate.plan);
      if (!candidates.has(recipe)) candidates.set(recipe, candidate);
    }
    return [...candidates.values()];
  }

  async candidateOf(point: Point): Promise<Candidate> {
    const fixed = FIXED.find((name) => Object.hasOwn(point, name));
    if (fixed)
      throw wrongOption(
        `search.${fixed}`,
        'it must be the same in every trial, or scores would not compare.',
      );
    const settings: Record<string, Json> = mapValues(point, (value) =>
      value instanceof Draw ? value.value(true) : value,
    );
    let plan = await this.#planFor(settings);
    // Shorter paths go first, so that a part can be replaced and then have its own options set.
    const names = Object.keys(point).filter((name) => !PLANNED.includes(name));
    for (const name of names.sort((a, b) => a.length - b.length)) {
      const [value, path] = [point[name], pathOf(name)];
      if (value instanceof Draw) settings[name] = value.value(takesWholeNumbers(plan, path));
      plan = this.#withSetting(plan, path, settings[name]);
    }
    return { settings, plan };
  }

  /** The first plan tells the user what is inferred, and settles the task for the others. */
  async #planFor({ learner, trainer, ngram, featurizer, transformations }: Settings): Promise<Plan> {
    const key = canonicalJson({ learner: learner ?? trainer, ngram, featurizer, transformations });
    const known = this.#plans.get(key);
    if (known) return known;
    const { options } = this;
    const [first] = this.#plans.values();
    const parts = {
      ...(featurizer !== undefined && { featurizer }),
      ...(transformations !== undefined && { transformations }),
    };
    const plan = await planTraining(this.source, {
      ...options,
      ...(first && { task: first.task, onNote: undefined }),
      learner: learner ?? trainer ?? options.learner,
      ngram: ngram ?? options.ngram,
      recipe: Object.keys(parts).length > 0 ? { ...options.recipe, ...parts } : options.recipe,
    } as PlanningOptions);
    this.#plans.set(key, plan);
    return plan;
  }

  #withSetting(plan: Plan, [part, ...path]: readonly string[], value: Json): Plan {
    const set = <Kind extends Component>(component: Kind, steps: readonly string[]): Kind =>
      withSettings(component, { [steps.join('.')]: value }, this.#catalog, component.type);
    if (part === 'trainer') return { ...plan, trainer: set(plan.trainer, path) };
    if (part === 'featurizer') return { ...plan, featurizer: set(plan.featurizer, path) };
    const { transformations } = plan;
    const position = transformations.findIndex((_, at) => String(at) === path[0]);
    if (position < 0 || path.length < 2) {
      const choices = transformations.map(({ type }, at) => `${at} (${type})`).join(', ') || 'none';
      throw wrongOption(
        'search',
        `write transformations.POSITION.OPTION. The recipe's positions are: ${choices}.`,
      );
    }
    return {
      ...plan,
      transformations: transformations.with(position, set(transformations[position], path.slice(1))),
    };
  }
}

/** The steps from a plan to an option. A name that starts with no part of the plan is the trainer's. */
function pathOf(name: string): string[] {
  const steps = name.split('.');
  return ['trainer', 'featurizer', 'transformations'].includes(steps[0]) ? steps : ['trainer', ...steps];
}

function takesWholeNumbers(item: unknown, [step, ...rest]: readonly string[]): boolean {
  if (rest.length === 0)
    return item instanceof Component && item.definition.options?.[step]?.shape?.is === 'integer';
  const parts = item instanceof Component ? item.options : item;
  return takesWholeNumbers((parts as Record<string, unknown> | undefined)?.[step], rest);
}
