import type { Catalog, CatalogEntry } from '../core/components/catalog.js';
import { type Component, type ComponentConfig, componentsIn } from '../core/components/component.js';
import { type KindClass, type OptionSet, option } from '../core/components/option.js';
import { readOptions, wrongOption } from '../core/components/validation.js';
import { Source } from '../core/data/source.js';
import { Featurizer } from '../core/features/featurizer.js';
import { Transformation } from '../core/features/transformation.js';
import { isRecord, MOST_NESTING, nestsDeeperThan } from '../core/json.js';
import { Trainer } from '../core/model/trainer.js';
import type { ModelProvenance } from '../core/provenance.js';
import { suggest } from '../core/suggest.js';
import { TASKS, type Task } from '../core/tasks.js';
import { quote, StemmaError } from '../errors/stemma-error.js';
import { portableCatalog } from './catalog.js';

/** A component in a recipe: its type with options, its type alone, or the name of one of the recipe's `components`. */
export type ComponentJson = ComponentConfig | string | { readonly ref: string };

/** A recipe as a file holds it. Every part is optional, and training infers those that are left out. */
export interface RecipeJson<Part = ComponentJson> {
  readonly $schema?: string;
  readonly description?: string;
  /** Components by name, for `{ "ref": name }`. */
  readonly components?: Readonly<Record<string, Part>>;
  readonly task?: string;
  readonly target?: string;
  readonly source?: Part;
  readonly featurizer?: Part;
  readonly transformations?: readonly Part[];
  readonly trainer?: Part;
}

/** A recipe as a program writes it, in which a part can also be a component that is built already. */
export type RecipeParts = RecipeJson<ComponentJson | Component>;

/** The entries of a recipe. */
export const recipeOptions: OptionSet = {
  $schema: option.string({ optional: true, help: 'Where editors find the JSON Schema of recipes.' }),
  description: option.string({ optional: true, help: 'What the recipe is for.' }),
  components: option.record(option.json(), { default: {}, help: 'Components by name, for { "ref": name }.' }),
  task: option.choice(TASKS, { optional: true, help: 'What kind of thing to predict.' }),
  target: option.string({ optional: true, help: 'The column to predict, if the featurizer does not say.' }),
  source: option.component(Source, {
    optional: true,
    help: 'The training data, unless other data is given.',
  }),
  featurizer: option.component(Featurizer, { optional: true, help: 'Turns an input into features.' }),
  transformations: option.list(option.component(Transformation), {
    optional: true,
    help: 'Fitted to the training data, and applied in order.',
  }),
  trainer: option.component(Trainer, { optional: true, help: 'The learner.' }),
};

/** Options of anything that builds components from JSON. */
export interface CatalogOptions {
  /** Classes of your own that the JSON may name. */
  readonly components?: readonly CatalogEntry[];
  /** @internal The built-in classes that it may name. By default those that run on any platform. */
  readonly catalog?: Catalog;
}

/** @internal The classes that some options allow. */
export function catalogOf({ catalog = portableCatalog(), components }: CatalogOptions): Catalog {
  return catalog.with(components);
}

/**
 * How to make a model, with its components built and checked. In Node, `loadRecipe` reads one from a file.
 *
 * @example
 * const recipe = new Recipe({ featurizer: { type: 'token-pipeline', ngram: 2 }, trainer: 'naive-bayes' });
 * const model = await train(examples, { recipe });
 */
export class Recipe {
  declare readonly task: Task | undefined;
  declare readonly target: string | undefined;
  declare readonly source: Source | undefined;
  declare readonly featurizer: Featurizer | undefined;
  declare readonly transformations: readonly Transformation[] | undefined;
  declare readonly trainer: Trainer | undefined;
  readonly #named: ReadonlyMap<string, Component>;

  constructor(json: RecipeParts, options: CatalogOptions = {}) {
    if (nestsDeeperThan(json, MOST_NESTING)) {
      throw new StemmaError('LIMIT', `The recipe is nested more than ${MOST_NESTING} deep.`);
    }
    const names = new NamedComponents(isRecord(json?.components) ? json.components : {}, catalogOf(options));
    const { task, target, source, featurizer, transformations, trainer } = readOptions(
      recipeOptions,
      json,
      'recipe',
      (value, kind, path) => names.build(value, path, kind),
    );
    Object.assign(this, { task, target, source, featurizer, transformations, trainer });
    this.#named = names.all();
  }

  /** The named component. Given the base class of a kind, such as `Trainer`, it must be of that kind. */
  lookup<Kind extends Component = Component>(name: string, base?: KindClass<Kind>): Kind {
    const component = this.#named.get(name);
    if (!component)
      throw wrongOption(
        'recipe.components',
        `there is none named ${quote(name)}. ${suggest(name, [...this.#named.keys()])}`,
      );
    if (base && component.kind !== base.kind) {
      throw wrongOption(`recipe.components.${name}`, `its kind is ${component.kind}, not ${base.kind}.`);
    }
    return component as Kind;
  }

  /** Every component of a kind, such as `Tokenizer`, named or not and however deep it stands. */
  lookupAll<Kind extends Component>(base: KindClass<Kind>): Kind[] {
    const found = new Set([...this.#named.values(), ...componentsIn({ ...this })]);
    for (const component of found) for (const part of componentsIn(component.options)) found.add(part);
    return [...found].filter((component): component is Kind => component.kind === base.kind);
  }
}

/** @internal The recipe among some options, built. */
export function recipeIn(
  options: CatalogOptions & { readonly recipe?: Recipe | RecipeParts },
): Recipe | undefined {
  const { recipe } = options;
  return recipe instanceof Recipe ? recipe : recipe && new Recipe(recipe, options);
}

/** References could otherwise make a short recipe stand for more components than memory holds. */
const MOST_COMPONENTS = 100_000;

/** Builds each named component once, on first use. */
class NamedComponents {
  readonly #built = new Map<string, Component>();
  readonly #underWay: string[] = [];
  readonly #sizes = new WeakMap<Component, number>();

  constructor(
    private readonly configs: Readonly<Record<string, unknown>>,
    private readonly catalog: Catalog,
  ) {}

  build(config: unknown, path: string, kind?: string): Component {
    const component = this.catalog.build(config, {
      kind,
      path,
      resolve: (name, from) => this.#resolve(name, from),
    });
    if (this.#size(component) > MOST_COMPONENTS) {
      throw new StemmaError('LIMIT', `${path} stands for more than ${MOST_COMPONENTS} components.`);
    }
    return component;
  }

  all(): Map<string, Component> {
    return new Map(Object.keys(this.configs).map((name) => [name, this.#resolve(name, 'recipe.components')]));
  }

  #resolve(name: string, from: string): Component {
    if (!Object.hasOwn(this.configs, name)) {
      throw wrongOption(
        from,
        `no component is named ${quote(name)}. ${suggest(name, Object.keys(this.configs))}`,
      );
    }
    if (this.#underWay.includes(name)) {
      throw wrongOption(
        from,
        `the references go in a circle: ${[...this.#underWay, name].map(quote).join(' → ')}.`,
      );
    }
    if (this.#underWay.push(name) > MOST_NESTING)
      throw new StemmaError('LIMIT', `References are nested more than ${MOST_NESTING} deep.`);
    const component = this.#built.get(name) ?? this.build(this.configs[name], `recipe.components.${name}`);
    this.#underWay.pop();
    this.#built.set(name, component);
    return component;
  }

  #size(component: Component): number {
    const size =
      this.#sizes.get(component) ??
      componentsIn(component.options).reduce((sum, part) => sum + this.#size(part), 1);
    this.#sizes.set(component, size);
    return size;
  }
}

/** Sources that stand for data which the program held, and so cannot be read again from their options. */
export const TRANSIENT_SOURCES: readonly string[] = ['memory', 'bytes', 'upload', 'redacted'];

/** The recipe that made a model, with every option spelt out. Training by it on the same data, and in the same way, gives the same model. */
export function recipeOf(model: ModelProvenance | { readonly provenance: ModelProvenance }): RecipeJson {
  const { task, data, featurizer, transformations, trainer } =
    'provenance' in model ? model.provenance : model;
  const source = TRANSIENT_SOURCES.includes(data.source.type) ? undefined : data.source;
  return { task, ...(source && { source }), featurizer, transformations, trainer };
}
