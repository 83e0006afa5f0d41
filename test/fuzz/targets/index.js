import { enclaveTargets } from './enclave.js';
import { fileTargets } from './files.js';
import { interopTargets } from './interop.js';
import { modelTargets } from './models.js';
import { regressions } from './regressions.js';
import { settingTargets } from './settings.js';

/**
 * Every parser, by name. A target has:
 *
 * - `make(random, index)`, which gives a damaged input;
 * - `use(input)`, which may return or throw a `StemmaError`, and asserts whatever else must hold;
 * - `cases`, how many of those the tests run;
 * - `fixed`, if there are no others;
 * - `needs`, if something that it needs is absent.
 */
export const targets = {
  ...fileTargets,
  ...modelTargets,
  ...settingTargets,
  ...interopTargets,
  ...enclaveTargets,
  regressions,
};
