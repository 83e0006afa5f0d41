import { pathToFileURL } from 'node:url';
import type { CatalogEntry } from '../core/components/catalog.js';
import { messageOf, StemmaError } from '../errors/stemma-error.js';

/** The component classes that some modules export. */
export async function loadPlugins(files: readonly string[] = []): Promise<CatalogEntry[]> {
  return (await Promise.all(files.map(loadPlugin))).flat();
}

async function loadPlugin(file: string): Promise<CatalogEntry[]> {
  const refuse = (problem: string, cause?: unknown): never => {
    throw new StemmaError('BAD_OPTION', problem, { place: { file }, cause });
  };
  const module: object = await import(pathToFileURL(file).href).catch((cause) =>
    refuse(`The plug-in does not load: ${messageOf(cause)}`, cause),
  );
  const classes = Object.values(module)
    .flat()
    .filter((value) => typeof value === 'function' && ('definition' in value || 'restore' in value));
  return classes.length > 0 ? classes : refuse('The plug-in exports no component class.');
}
