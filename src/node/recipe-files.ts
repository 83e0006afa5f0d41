import { locate, StemmaError } from '../errors/stemma-error.js';
import { firstBytes } from '../formats/bytes.js';
import { decodeDocument } from '../formats/decode-document.js';
import { faultIn } from '../formats/json/parse-json.js';
import { type CatalogOptions, Recipe, type RecipeJson } from '../workflow/recipe.js';
import { nodeCatalog } from './catalog.js';
import { fileBytes } from './sources/file-bytes.js';

const MOST_JSON_BYTES = 1 << 26;

/** Reads a recipe from a JSON file. Paths in it are relative to the current folder. */
export async function loadRecipe(path: string, options: CatalogOptions = {}): Promise<Recipe> {
  const json = await readSettings(path);
  try {
    return new Recipe(json as RecipeJson, { catalog: nodeCatalog(), ...options });
  } catch (error) {
    throw locate(error, { file: path });
  }
}

/** The JSON of a file that a person wrote, in any encoding. */
async function readSettings(file: string): Promise<unknown> {
  const bytes = await firstBytes(fileBytes(file).open(), MOST_JSON_BYTES + 1);
  if (bytes.length > MOST_JSON_BYTES)
    throw new StemmaError('LIMIT', 'A file of settings can take 64 MiB.', { place: { file } });
  const text = decodeDocument(bytes);
  try {
    return JSON.parse(text);
  } catch (cause) {
    const { problem, position } = faultIn(text, cause);
    const line = position === undefined ? undefined : text.slice(0, position).split('\n').length;
    throw new StemmaError('BAD_OPTION', `This is not valid JSON: ${problem}. Fix the file.`, {
      place: { file, line },
      cause,
    });
  }
}
