import type { Catalog } from '../core/components/catalog.js';
import { Component } from '../core/components/component.js';
import { readOptions, wrongOption } from '../core/components/validation.js';
import { isRecord, type Json } from '../core/json.js';
import { quote } from '../errors/stemma-error.js';

/** New values for options by path, such as `{ 'optimiser.learningRate': 0.05 }`. */
export type Settings = Readonly<Record<string, Json>>;

/** A component with some of its options, or those of its parts, changed. `owner` names it in errors. */
export function withSettings<Kind extends Component>(
  component: Kind,
  settings: Settings,
  catalog: Catalog,
  owner: string,
): Kind {
  // Shorter paths go first, so that a part can be replaced and then have its own options set.
  const entries = Object.entries(settings).sort(([a], [b]) => a.length - b.length);
  return entries.reduce(
    (current, [path, value]) => withValue(current, path.split('.'), value, catalog, owner) as Kind,
    component,
  );
}

function withValue(
  item: unknown,
  [step, ...rest]: readonly string[],
  value: Json,
  catalog: Catalog,
  path: string,
): unknown {
  const next = (part: unknown): unknown =>
    rest.length === 0 ? value : withValue(part, rest, value, catalog, `${path}.${step}`);
  if (Array.isArray(item) && Object.hasOwn(item, step) && step !== 'length')
    return item.with(Number(step), next(item[Number(step)]));
  if (!(item instanceof Component) && isRecord(item) && (rest.length === 0 || Object.hasOwn(item, step)))
    return { ...item, [step]: next(item[step]) };
  if (!(item instanceof Component)) throw wrongOption(path, `there is no ${quote(step)} in it.`);
  const changed = {
    ...item.options,
    [step]: Object.hasOwn(item.options, step) ? next(item.options[step]) : value,
  };
  const build = (config: unknown, kind: string, at: string): Component =>
    catalog.build(config, { kind, path: at });
  return item.with(readOptions(item.definition.options ?? {}, changed, path, build));
}
