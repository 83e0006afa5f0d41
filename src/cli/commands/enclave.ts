import type { Command } from 'commander';
import { defineAttest, defineKeygen } from '../enclave/keys-and-claims.js';
import { defineHost, defineServe } from '../enclave/servers.js';
import { defineTrain } from '../enclave/train.js';
import { defineTutorials } from '../enclave/tutorials.js';

/** `stemma enclave`. Each of its commands loads the enclave's code only when it runs. */
export function define(command: Command): void {
  command.description("Train on someone else's computer, which sees neither the data nor the model.");
  defineTutorials(command.command('tutorials'));
  defineKeygen(command.command('keygen'));
  defineServe(command.command('serve'));
  defineHost(command.command('host'));
  defineAttest(command.command('attest'));
  defineTrain(command.command('train'));
}
