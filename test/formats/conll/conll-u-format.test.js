import { expect, it } from 'vitest';
import { read } from '../read.js';

const line = (id, form, upos) =>
  [id, form, form.toLowerCase(), upos, '_', '_', '0', 'dep', '_', '_'].join('\t');
const FILE = [
  '# sent_id = 1',
  '# text = Vámonos al 10 000',
  line('1-2', 'Vámonos', '_'),
  line(1, 'Vamos', 'VERB'),
  line(2, 'nos', 'PRON'),
  line('2.1', 'ir', 'VERB'),
  line(3, '10 000', 'NUM'),
  '',
  line(1, '#', 'SYM'),
  '',
].join('\n');

it.each(['data.conllu', 'data.txt', 'data.conll'])(
  'reads only the words of %s, with their UPOS',
  async (name) => {
    expect((await read(name, FILE)).samples).toMatchObject([
      {
        input: { tokens: ['Vamos', 'nos', '10 000'], lemma: ['vamos', 'nos', '10 000'] },
        output: ['VERB', 'PRON', 'NUM'],
      },
      { input: { tokens: ['#'] }, output: ['SYM'] },
    ]);
  },
);

it('gives no tags for a sentence that has none', async () => {
  expect((await read('data.conllu', line(1, 'Hola', '_'))).samples[0].output).toBeUndefined();
});

it.each([
  ['sentences that run together', FILE.replace('\n\n', '\n'), /line 8: .* should be word 4/],
  ['a missing field', FILE.replace('PRON\t', ''), /line 5: .* the 10 fields/],
])('refuses %s', (_name, text, message) => expect(read('data.conllu', text)).rejects.toThrow(message));
