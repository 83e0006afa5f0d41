import type { Command } from 'commander';
import { formatTable } from '../../core/text-table.js';
import { inferenceCatalog } from '../../store/inference-catalog.js';
import type { Tokenizer } from '../../text/tokenizers/tokenizer.js';
import type { Settings } from '../../workflow/settings.js';
import { withSettings } from '../../workflow/settings.js';
import { addCommonFlags, type CommonFlags, settingsFlag } from '../flags.js';
import { Invocation } from '../invocation.js';

interface TokenizeFlags extends CommonFlags {
  readonly text: string;
  readonly tokenizer: string;
  readonly punctuation?: boolean;
  readonly set?: Settings;
}

/** `stemma tokenize` */
export function define(command: Command): void {
  command
    .description('Show the tokens of a text, with their offsets.')
    .requiredOption('--text <text>', 'the text')
    .option('--tokenizer <type>', '"stemma describe tokenizer" lists them', 'universal-tokenizer')
    .option('--punctuation', 'give tokens for punctuation too')
    .option('--set <option=value>', 'an option of the tokenizer (repeatable)', settingsFlag)
    .action(run);
  addCommonFlags(command);
}

async function run(flags: TokenizeFlags): Promise<void> {
  const { terminal, components } = await Invocation.start(flags);
  const catalog = inferenceCatalog().with(components);
  const type = catalog
    .classes('tokenizer')
    .find(({ definition }) => definition.type === `${flags.tokenizer}-tokenizer`)?.definition.type;
  const chosen = catalog.build<Tokenizer>(type ?? flags.tokenizer, { kind: 'tokenizer' });
  const settings = { ...(flags.punctuation && { punctuation: true }), ...flags.set };
  const tokens = withSettings(chosen, settings, catalog, 'tokenizer').tokenize(flags.text);
  if (flags.json) await terminal.json(tokens);
  else
    await terminal.print(
      formatTable(
        [
          ['token', 'type', 'start', 'end'],
          ...tokens.map((token) => [token.text, token.type, token.start, token.end]),
        ],
        2,
      ),
    );
}
