import { expect, it } from 'vitest';
import { normalForm } from '../../src/core/normal-form.js';

it.each(['NFC', 'NFD', 'NFKC', 'NFKD'])("gives the engine's %s of a long text", (form) => {
  const text = `e\u0301 é \u1112\u1161\u11ab ｶﾞ हिन्दी a${'\u0301\u0316'.repeat(100)} `.repeat(100);
  expect(normalForm(text, form)).toBe(text.normalize(form));
});

it('keeps every mark of a run that it sorts in pieces', () => {
  const text = `x${'\u0301\u0316'.repeat(3000)}`;
  expect([...normalForm(text)].sort()).toEqual([...text].sort());
});
