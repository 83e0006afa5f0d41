// Rewrites the API report and the generated pages of the manual. A test fails when they are out of date.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { referenceFiles } from './reference/files.js';

const root = fileURLToPath(new URL('..', import.meta.url));
for (const [path, make] of Object.entries(referenceFiles)) writeFileSync(join(root, path), await make(root));
