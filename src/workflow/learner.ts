import type { Catalog } from '../core/components/catalog.js';
import { Trainer } from '../core/model/trainer.js';
import type { Task } from '../core/tasks.js';
import type { ComponentJson } from './recipe.js';

/** The names that people try first, and the types that they mean. */
const ALIASES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    'linear-svm': ['svm', 'svc'],
    'linear-sgd': ['linear', 'sgd', 'logistic', 'logistic-regression', 'linear-regression'],
    'naive-bayes': ['bayes', 'nb'],
    cart: ['tree', 'decision-tree'],
    'random-forest': ['forest', 'rf'],
    'gradient-boosting': ['boosting', 'gbdt', 'gbm'],
    'k-means': ['kmeans'],
  }).flatMap(([type, aliases]) => aliases.map((alias) => [alias, type] as const)),
);

/** The type that a name stands for, which is the name itself unless it is a common short form. */
export function typeOfLearner(name: string): string {
  return ALIASES.get(name.toLowerCase()) ?? name;
}

/** The trainer that a name or configuration stands for. */
export function trainerFor(learner: Trainer | ComponentJson, catalog: () => Catalog): Trainer {
  if (learner instanceof Trainer) return learner;
  const config = typeof learner === 'string' ? typeOfLearner(learner) : learner;
  return catalog().build(config, { kind: 'trainer', path: 'learner' });
}

/** The types of the built-in trainers of a task. Those all have a default for every option. */
export function learnersFor(task: Task, catalog: Catalog): string[] {
  return catalog
    .classes('trainer')
    .flatMap(({ definition }) => (definition.builtIn ? [definition.type] : []))
    .filter((type) => catalog.build<Trainer>(type).tasks.includes(task));
}
