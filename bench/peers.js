// Installs peers from their registries into .cache/peers on first use. Users never need them.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { projectRoot } from '../test/support/shared-data.js';

/** Where peers and generated data are kept between runs. */
export const cacheFolder = join(projectRoot, '.cache/peers');
mkdirSync(cacheFolder, { recursive: true });

const run = (program, args) => execFileSync(program, args, { stdio: ['ignore', 2, 2] });

/** Calls `install` with the packages that it has not been called with before. */
function installOnce(packages, install) {
  const marker = (name) => join(cacheFolder, `installed-${encodeURIComponent(name)}`);
  const missing = packages.filter((name) => !existsSync(marker(name)));
  if (missing.length > 0) install(missing);
  for (const name of missing) writeFileSync(marker(name), '');
}

/** The release of scikit-learn that all suites compare with. */
export const SCIKIT_LEARN = 'scikit-learn==1.9.1';

/**
 * The command line of a Python script, named from the project's root, with pinned packages from PyPI.
 * Packages that conflict with those of other suites get an environment with another `name`.
 */
export function python(script, packages, name = 'python') {
  const environment = join(cacheFolder, name);
  if (!existsSync(environment)) run('python3', ['-m', 'venv', environment]);
  installOnce(packages, (missing) => run(join(environment, 'bin/pip'), ['install', '--quiet', ...missing]));
  return [join(environment, 'bin/python'), join(projectRoot, script)];
}

/** Installs pinned npm packages, and returns the path to give to `createRequire` to load them. */
export function npmPackages(packages) {
  const folder = join(cacheFolder, 'npm');
  installOnce(packages, (missing) =>
    run('npm', ['install', '--silent', '--ignore-scripts', '--prefix', folder, ...missing]),
  );
  return join(folder, 'package.json');
}

/** The command line of a one-file Java program, named from the project's root, compiled against Tribuo. */
export function tribuo(source, javaOptions = []) {
  const list = join(cacheFolder, 'tribuo-classpath');
  if (!existsSync(list)) {
    const pom = join(projectRoot, 'bench/peers/tribuo/pom.xml');
    run('mvn', [
      '--quiet',
      '--batch-mode',
      '--file',
      pom,
      'dependency:build-classpath',
      `-Dmdep.outputFile=${list}`,
    ]);
  }
  const classes = join(cacheFolder, 'java');
  const classpath = [readFileSync(list, 'utf8').trim(), classes].join(delimiter);
  run('javac', ['-encoding', 'UTF-8', '-cp', classpath, '-d', classes, join(projectRoot, source)]);
  return ['java', ...javaOptions, '-cp', classpath, basename(source, '.java')];
}
