// Installs the optional peer dependencies for tests. They are not development dependencies, because an
// install from a git URL fetches all of those in order to build.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const { peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const folder = '.cache/optional';
mkdirSync(folder, { recursive: true });
writeFileSync(`${folder}/package.json`, JSON.stringify({ private: true, dependencies: peerDependencies }));
execFileSync('npm', ['install', '--ignore-scripts', '--no-audit', '--no-fund'], {
  cwd: folder,
  stdio: 'inherit',
});

for (const name of Object.keys(peerDependencies)) {
  const link = `node_modules/${name}`;
  mkdirSync(dirname(link), { recursive: true });
  if (!existsSync(link)) symlinkSync(resolve(folder, link), link, 'junction');
}
