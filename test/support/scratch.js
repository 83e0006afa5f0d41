import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';

/** A temporary folder that lasts until the calling file or suite ends. */
export function scratchFolder() {
  const root = mkdtempSync(join(tmpdir(), 'stemma-test-'));
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  const path = (...name) => join(root, ...name);
  return {
    path,
    write(name, content) {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), content);
      return path(name);
    },
  };
}
