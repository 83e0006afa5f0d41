import type { Catalog } from '../core/components/catalog.js';
import { portableCatalog } from '../workflow/catalog.js';
import { nodeInference } from './inference.js';
import { DirectorySource } from './sources/directory-source.js';
import { sourceComponents } from './sources/training.js';

/** Every built-in class. */
export function nodeCatalog(): Catalog {
  return portableCatalog().with([...nodeInference, DirectorySource, ...sourceComponents]);
}
