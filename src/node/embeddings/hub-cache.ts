import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Run } from '../../compute/run.js';
import { messageOf, quote, StemmaError } from '../../errors/stemma-error.js';
import { download, type HubFile, isCommit } from './hub-download.js';
import { type HubSettings, hubSettings } from './hub-settings.js';

/** Whether a text has the form of a model's name on the Hub: `owner/name`, or `name` for the oldest. */
export function isHubName(text: string): boolean {
  return /^(\w[\w.-]*\/)?\w[\w.-]*$/.test(text);
}

/** A file in the cache, and the commit that it belongs to. */
export interface CachedFile {
  readonly path: string;
  readonly commit: string;
}

/**
 * A file of a Hub model, which is downloaded unless it is in the cache. The cache has the layout of Hugging
 * Face's own: `snapshots/COMMIT/FILE`, with the commit of a branch in `refs/BRANCH`.
 */
export async function cachedHubFile(
  wanted: HubFile,
  run: Run,
  settings = hubSettings(),
): Promise<CachedFile> {
  const { repository, revision, file } = wanted;
  for (const part of [repository, revision, file]) requireInside(part);
  const folder = join(settings.cache, `models--${repository.replace('/', '--')}`);
  const commit = isCommit(revision)
    ? revision
    : (await readFile(join(folder, 'refs', revision), 'utf8').catch(() => '')).trim();
  const path = join(folder, 'snapshots', commit, file);
  if (isCommit(commit) && existsSync(path)) return { path, commit };
  if (settings.offline) {
    throw new StemmaError(
      'IO',
      `${quote(file)} of ${quote(repository)} is not in ${settings.cache}, and downloads are switched off. ` +
        'Unset HF_HUB_OFFLINE and TRANSFORMERS_OFFLINE, or give the path of a local copy.',
    );
  }
  run.note(`Downloading ${file} of ${repository} to ${settings.cache}.`);
  return addToCache(wanted, folder, settings, run);
}

/** Nothing gets its place in the cache before it is whole, so processes may download side by side. */
async function addToCache(
  wanted: HubFile,
  folder: string,
  settings: HubSettings,
  run: Run,
): Promise<CachedFile> {
  const partial = join(settings.cache, `.stemma-${randomUUID()}.incomplete`);
  const moveTo = async (path: string): Promise<void> => {
    await mkdir(dirname(path), { recursive: true });
    await rename(partial, path);
  };
  try {
    await mkdir(settings.cache, { recursive: true });
    await writeFile(partial, '');
    const commit = await download(wanted, partial, settings, run);
    const path = join(folder, 'snapshots', commit, wanted.file);
    await moveTo(path);
    if (!isCommit(wanted.revision)) {
      await writeFile(partial, commit);
      await moveTo(join(folder, 'refs', wanted.revision));
    }
    return { path, commit };
  } catch (cause) {
    if (cause instanceof StemmaError || run.signal?.aborted) throw cause;
    const problem = `It cannot be written to (${messageOf(cause)}). Set HF_HUB_CACHE to a folder that can.`;
    throw new StemmaError('IO', problem, { place: { file: settings.cache }, cause });
  } finally {
    await rm(partial, { force: true }).catch(() => undefined);
  }
}

/** These names may come from a model file, and become paths. */
function requireInside(name: string): void {
  if (name.split('/').every((part) => /^[\w+@-][\w.+@ -]*$/.test(part))) return;
  throw new StemmaError(
    'BAD_OPTION',
    `${quote(name)} cannot be a file or revision of a Hugging Face model. Give a name such as "onnx/model.onnx" or "main".`,
  );
}
