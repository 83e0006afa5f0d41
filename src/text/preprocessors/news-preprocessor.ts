import { builtIn } from '../../core/components/component.js';
import { Preprocessor } from './preprocessor.js';

/** A header field, or the line with which a mailbox starts each mail. */
const FIRST_HEADER = /^([!-9;-~]+:|From \S+ )/;

/** Keeps the subject and body of a mail or news post. A text without headers stays whole. */
export class NewsPreprocessor extends Preprocessor {
  static readonly definition = builtIn({
    type: 'news',
    help: 'Drops the headers of a mail or post, but for its subject.',
  });

  process(text: string): string {
    const gap = FIRST_HEADER.test(text) && /\r?\n\r?\n/.exec(text);
    if (!gap) return text;
    const subject = /^Subject: (.*)/im.exec(text.slice(0, gap.index));
    const body = text.slice(gap.index + gap[0].length);
    return subject ? `${subject[1]}\n${body}` : body;
  }
}
