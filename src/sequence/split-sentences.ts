import type { Token } from '../text/tokenizers/tokenizer.js';

const TERMINAL = /^(?:[.!?…。！？؟।]|\.{2,})$/;
const CLOSER = /^(?:["'”’»)\]」』]|'')$/;
const PARAGRAPH_BREAK = /(?:\r\n?(?!\n)|\n)[^\S\r\n]*[\r\n]|\u2029/;

/**
 * The position after each sentence's last token. A sentence ends at a blank line, and after a full stop or the like
 * with any closing quotes that touch it, unless a small letter or a comma comes next.
 */
export function splitSentences(text: string, tokens: readonly Token[]): number[] {
  const ends: number[] = [];
  let mayEnd = false;
  for (let position = 1; position < tokens.length; position++) {
    const [token, next] = [tokens[position - 1], tokens[position]];
    const gap = text.slice(token.end, next.start);
    mayEnd ||= TERMINAL.test(token.text);
    if (mayEnd && gap === '' && (CLOSER.test(next.text) || TERMINAL.test(next.text))) continue;
    if ((mayEnd && !/^[\p{Ll},;:]/u.test(next.text)) || (gap.length > 0 && PARAGRAPH_BREAK.test(gap)))
      ends.push(position);
    mayEnd = false;
  }
  ends.push(tokens.length);
  return ends;
}
