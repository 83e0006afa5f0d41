import type { Run } from '../../compute/run.js';
import { isRecord } from '../json.js';
import { Component } from './component.js';

/** A component with itself and all those inside it pinned. What has nothing to pin stays the same object. */
export async function pinned<Kind extends Component>(component: Kind, run: Run): Promise<Kind> {
  const options = await pinnedValue(component.options, run);
  const rebuilt = options === component.options ? component : component.with(options as never);
  return (await rebuilt.pin?.(run)) ?? rebuilt;
}

async function pinnedValue(value: unknown, run: Run): Promise<unknown> {
  if (value instanceof Component) return pinned(value, run);
  if (!Array.isArray(value) && !isRecord(value)) return value;
  const entries: [string, unknown][] = Object.entries(value);
  let changed = false;
  for (const entry of entries) {
    const [, before] = entry;
    if (typeof before === 'object') entry[1] = await pinnedValue(before, run);
    changed ||= !Object.is(entry[1], before);
  }
  if (!changed) return value;
  return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}
