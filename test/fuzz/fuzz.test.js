import { afterAll, expect, it } from 'vitest';
import { Fuzzer } from './fuzzer.js';
import { targets } from './targets/index.js';

const seed = Number(process.env.FUZZ_SEED ?? 42);
const fuzzer = new Fuzzer();
afterAll(() => fuzzer.close());

it.for(Object.keys(targets))(
  '%s: damaged input works or is refused, within the caps',
  async (name, { skip }) => {
    const { cases, needs } = targets[name];
    skip(needs !== undefined, `needs ${needs}`);
    const { worked, refused, failures } = await fuzzer.run(name, { seed, cases });
    expect(failures, `npm run fuzz -- ${name} --seed ${seed} --case INDEX`).toEqual([]);
    expect(worked + refused).toBe(cases);
    // A target whose inputs were all refused at the door would show nothing.
    expect(worked).toBeGreaterThan(0);
  },
);
