import { Random } from '../../dist/math/index.js';
import { generated } from './generated.js';

const HEADER = 'id,age,income,balance,visits,score,tenure,plan,region,city,device,active,joined,churned\n';
const PLANS = ['free', 'basic', 'pro', 'enterprise'];
const REGIONS = ['north', 'south', 'east', 'west', 'central', '"coast, islands"'];
const DEVICES = ['phone', 'tablet', 'laptop', 'desktop', 'tv', ''];

/** A customer whose leaving follows a logistic model of most of the columns. */
function customer(id, random) {
  const below = (count) => random.integer(count);
  const [age, income, visits, score] = [18 + below(60), 20_000 + below(90_000), below(200), random.uniform()];
  const [plan, region, city, active, day] = [below(4), below(6), below(200), below(2), below(3650)];
  const logit =
    (age - 48) / 20 - (income - 65_000) / 3e4 + 3 * score - plan + Math.sin(city) - active + day / 3650;
  return [
    id,
    below(20) === 0 ? '' : age,
    below(50) === 0 ? 'NA' : income,
    (random.uniform() * 20_000 - 5000).toFixed(2),
    visits,
    score.toFixed(4),
    below(120),
    PLANS[plan],
    REGIONS[region],
    `city-${city}`,
    DEVICES[below(6)],
    active === 1,
    new Date(Date.UTC(2015, 0, 1 + day)).toISOString().slice(0, 10),
    random.uniform() < 1 / (1 + Math.exp(-logit)) ? 'yes' : 'no',
  ].join(',');
}

/** The path of a CSV file of customers, in a multiple of 10,000 rows. */
export const customers = (rows, seed) =>
  generated(`customers-${rows}-${seed}.csv`, function* () {
    const random = new Random(seed);
    yield HEADER;
    for (let first = 1; first <= rows; first += 10_000)
      yield Array.from({ length: 10_000 }, (_, row) => `${customer(first + row, random)}\n`).join('');
  });
