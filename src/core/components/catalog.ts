import { quote, StemmaError } from '../../errors/stemma-error.js';
import { isRecord, MOST_NESTING } from '../json.js';
import type { Restorer } from '../model/saved-state.js';
import { suggest } from '../suggest.js';
import { Component, type ComponentClass, requireInstance } from './component.js';
import { describeShape, readOptions, wrongOption } from './validation.js';

/** A class that a recipe or model file can name: a component, or a predictor or transformer. */
export type CatalogEntry = ComponentClass | Restorer;

/** Where a configuration stands, and what it may refer to. */
export interface BuildContext {
  /** The kind of component that is needed. */
  readonly kind?: string;
  /** The path to name in errors. */
  readonly path?: string;
  /** Resolves `{ "ref": name }`. */
  readonly resolve?: (name: string, path: string) => Component;
}

/** The classes that JSON may name. Stored files hold no code: they choose from a catalog that the program gives. */
export class Catalog {
  /** @internal */
  readonly entries: readonly CatalogEntry[];
  readonly #components = new Map<string, ComponentClass>();
  readonly #restorers = new Map<string, Restorer>();

  constructor(entries: readonly CatalogEntry[]) {
    this.entries = entries;
    for (const entry of entries) {
      if ('restore' in entry) register(this.#restorers, entry.type, entry);
      else register(this.#components, entry.definition.type, entry);
    }
  }

  /** This catalog with more classes. */
  with(entries: readonly CatalogEntry[] = []): Catalog {
    return entries.length === 0 ? this : new Catalog([...this.entries, ...entries]);
  }

  /** The component classes, or those of one kind. */
  classes(kind?: string): ComponentClass[] {
    return [...this.#components.values()].filter((Class) => kind === undefined || Class.kind === kind);
  }

  /** The class of a type name. An unknown name gets an error with a suggestion. */
  classOf(type: string, { kind, path = kind ?? 'component' }: BuildContext = {}): ComponentClass {
    const Class = this.#components.get(type);
    if (Class) return Class;
    const known = this.classes(kind).map(({ definition }) => definition.type);
    throw wrongOption(path, `unknown ${kind ?? 'type'} ${quote(type)}. ${suggest(type, known)}`);
  }

  restorer(type: string): Restorer | undefined {
    return this.#restorers.get(type);
  }

  /** Builds a component from `{ type, ...options }`, a bare type name or `{ ref }`. A component passes through. */
  build<Kind extends Component = Component>(config: unknown, context: BuildContext = {}): Kind {
    return this.#build(config, context, 0) as Kind;
  }

  #build(config: unknown, context: BuildContext, depth: number): Component {
    const { kind, path = kind ?? 'component' } = context;
    if (depth > MOST_NESTING) {
      throw new StemmaError('LIMIT', `Components are nested more than ${MOST_NESTING} deep.`);
    }
    const component =
      config instanceof Component ? config : this.#create(config, { ...context, path }, depth);
    return kind ? requireInstance(component, kind, path) : component;
  }

  #create(config: unknown, context: BuildContext & { path: string }, depth: number): Component {
    const { kind = 'component', path, resolve } = context;
    const fields: Record<string, unknown> = isRecord(config) ? config : { type: config };
    const { type, ...given } = fields;
    if (resolve && type === undefined && typeof given.ref === 'string' && Object.keys(given).length === 1) {
      return resolve(given.ref, path);
    }
    if (typeof type !== 'string') {
      const wanted = describeShape({ is: 'component', kind });
      throw wrongOption(path, `expected ${wanted} as { "type": …, options }, not ${quote(config)}.`);
    }
    const Class = this.classOf(type, context);
    const options = readOptions(Class.definition.options ?? {}, given, path, (value, partKind, partPath) =>
      this.#build(value, { kind: partKind, path: partPath, resolve }, depth + 1),
    );
    return new Class(options as never);
  }
}

function register<Entry>(entries: Map<string, Entry>, type: string, entry: Entry): void {
  if ((entries.get(type) ?? entry) !== entry) {
    throw new StemmaError('BAD_OPTION', `Two classes have the type ${quote(type)}. Give yours another name.`);
  }
  entries.set(type, entry);
}
