import { canonicalJson } from '../../core/json.js';
import type { EnclaveClient } from '../client/enclave-client.js';
import type { TutorialData } from './tutorial-data.js';
import { type Step, tutorials } from './tutorials.js';
import { localWorkbench, remoteWorkbench } from './workbench.js';

/** A step of a tutorial that has run in an enclave. */
export interface TutorialStep extends Step {
  readonly tutorial: string;
  /** Whether a local run gave the same text, fingerprint and metrics, if one was asked for. */
  readonly sameAsLocal?: boolean;
}

/** Runs the five tutorials in an enclave, and leaves nothing there. */
export async function* runTutorials(
  enclave: EnclaveClient,
  data: TutorialData,
  { compare = false }: { readonly compare?: boolean },
): AsyncGenerator<TutorialStep> {
  const remote = remoteWorkbench(enclave);
  for (const [tutorial, run] of Object.entries(tutorials)) {
    const local = compare ? run(localWorkbench(), data) : undefined;
    try {
      for await (const step of run(remote, data)) {
        const sameAsLocal = local && canonicalJson((await local.next()).value) === canonicalJson(step);
        yield { tutorial, ...step, sameAsLocal };
      }
    } finally {
      await remote.tidy();
    }
  }
}
