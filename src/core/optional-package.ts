import { messageOf, StemmaError } from '../errors/stemma-error.js';

/**
 * Imports an optional peer dependency. The name is a variable so that bundlers leave the import alone.
 *
 * @param purpose What needs it, as the start of a sentence: "Reading from PostgreSQL".
 * @param install The command that installs it.
 */
export async function importOptional<Module>(
  name: string,
  purpose: string,
  install = `npm install ${name}`,
): Promise<Module> {
  try {
    return await import(/* @vite-ignore */ /* webpackIgnore: true */ name);
  } catch (cause) {
    const absent = (cause as { code?: string }).code === 'ERR_MODULE_NOT_FOUND';
    const problem = absent ? 'is not installed' : `does not load (${messageOf(cause)})`;
    throw new StemmaError(
      'MISSING_DEPENDENCY',
      `${purpose} needs the package "${name}", which ${problem}. Run: ${install}`,
      { cause },
    );
  }
}
