// Made-up support tickets, put together from phrases, for trying the playground without a file.

const PROBLEMS = {
  billing: [
    'my card was charged twice',
    'the invoice shows the wrong amount',
    'I would like a refund for last month',
    'the payment was declined',
    'the price went up without notice',
  ],
  account: [
    'I cannot reset my password',
    'the login link has expired',
    'I need to change my email address',
    'my profile was locked',
    'please add a colleague to our workspace',
  ],
  technical: [
    'the app crashes when I upload a file',
    'the export times out with an error',
    'every page is very slow',
    'the API returns the wrong data',
    'sync stopped after the update',
  ],
};
const OPENINGS = ['Hello,', 'Hi there,', 'Since Monday', 'Once again', 'Sorry to bother you, but', 'Urgent:'];
const CLOSINGS = ['Can you help?', 'Thanks in advance.', 'Please look into it.', 'What should I do?'];
const PLANS = {
  billing: ['pro', 'pro', 'team'],
  account: ['free', 'team', 'team'],
  technical: ['free', 'pro'],
};

/** A CSV file of 600 tickets, the same every time. Some mention a second problem, as real ones do. */
export function exampleFile() {
  let state = 1;
  const pick = (items) => {
    state = (state * 48271) % 2147483647;
    return items[state % items.length];
  };
  const teams = Object.keys(PROBLEMS);
  const rows = Array.from({ length: 600 }, () => {
    const team = pick(teams);
    const aside = pick(['', '', `, and ${pick(PROBLEMS[pick(teams)])}`]);
    const message = `${pick(OPENINGS)} ${pick(PROBLEMS[team])}${aside}. ${pick(CLOSINGS)}`;
    return `"${message}",${pick(PLANS[team])},${pick([1, 2, 3, 5, 8, 13, 21, 34])},${team}`;
  });
  return new File([['message,plan,seats,team', ...rows].join('\n')], 'tickets.csv');
}
