import { Random } from '../../src/math/random.js';

const FILLER =
  'the a of to and in it is was for on that with as at by this from or but not you we they'.split(' ');

/** The words that decide each label of {@link plantedTexts}. */
export const KEYWORDS = {
  fruit: ['mango', 'papaya'],
  metal: ['cobalt', 'nickel'],
  bird: ['heron', 'plover'],
};

/** Random common words. */
export function filler(random, count) {
  return Array.from({ length: count }, () => FILLER[random.integer(FILLER.length)]);
}

/** Texts of filler, each with one keyword of its label. */
export function plantedTexts(count = 300, keywords = KEYWORDS) {
  const random = new Random(1);
  const labels = Object.keys(keywords);
  return Array.from({ length: count }, (_, position) => {
    const output = labels[position % labels.length];
    const words = [...filler(random, 12), keywords[output][random.integer(2)]];
    return { input: random.shuffle(words).join(' '), output };
  });
}

/** Rows whose price is 3 × size + 20 for the plan "pro" + 40 if the note says "urgent". `noise` plays no part. */
export function pricedRows(count = 400) {
  const random = new Random(2);
  return Array.from({ length: count }, (_, position) => {
    const [size, plan, urgent] = [position % 21, position % 4 === 0 ? 'pro' : 'free', random.uniform() < 0.3];
    const note = random.shuffle([...filler(random, 6), ...(urgent ? ['urgent'] : [])]).join(' ');
    const price = 3 * size + (plan === 'pro' ? 20 : 0) + (urgent ? 40 : 0);
    return { size, plan, noise: random.normal(), note, price };
  });
}

/** Text that would act, were it put in a page or on a terminal as it is. */
export const HOSTILE = {
  markup: '<img src=x onerror=alert(1)>',
  script: '</script><script>alert(2)</script>',
  attribute: '"><b id=injected>\'',
  escape: '\u001b[2J\u001b]0;title\u0007\u009b31m\u202e',
};
