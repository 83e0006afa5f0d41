import { spawnSync } from 'node:child_process';

/** Whether Tribuo can be fetched and run. Tests that need it use `describe.skipIf(!hasJava)`. */
export const hasJava = ['javac', 'mvn'].every((program) => !spawnSync(program, ['-version']).error);

if (!hasJava && process.env.CI) throw new Error('CI needs a JDK and Maven, to run Tribuo.');
