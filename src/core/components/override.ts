import { isRecord, mapValues } from '../json.js';
import { Component } from './component.js';

/**
 * Sets an option wherever a component, or one inside it, declares that name. Parts that do not change
 * are kept as they are, so the result is the component itself if none has the option.
 */
export function overrideOption<Kind extends Component>(component: Kind, name: string, value: unknown): Kind {
  let changed = false;
  const visit = (item: unknown): unknown => {
    if (Array.isArray(item)) return item.map(visit);
    if (!(item instanceof Component)) return isRecord(item) ? mapValues(item, visit) : item;
    const overridden = overrideOption(item, name, value);
    changed ||= overridden !== item;
    return overridden;
  };
  const options = mapValues(component.options, visit);
  if (Object.hasOwn(options, name)) return component.with({ ...options, [name]: value });
  return changed ? component.with(options) : component;
}
