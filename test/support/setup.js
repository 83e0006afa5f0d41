import fc from 'fast-check';

// Properties are seeded, so a failure repeats. Set FUZZ_SEED and FUZZ_RUNS to search further.
fc.configureGlobal({
  seed: Number(process.env.FUZZ_SEED ?? 42),
  numRuns: Number(process.env.FUZZ_RUNS ?? 100),
});
