// Each task beyond classification, from a CSV file to predictions, as the guides describe it.
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { stemma, stemmaJson } from '../support/command.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();
const cwd = scratch.path();
const random = new Random(1);
const noise = () => Number(random.normal().toFixed(3));
const run = (line) => stemma(line.split(' '), { cwd }).stdout;
const json = (line) => stemmaJson(line.split(' '), { cwd });

function writeTable(name, header, makeRow) {
  const rows = Array.from({ length: 120 }, (_, row) => makeRow(row).join(','));
  scratch.write(name, [header, ...rows, ''].join('\n'));
}

describe('the command', () => {
  it('regresses on several targets, and shows the weights that the lasso kept', () => {
    writeTable('flats.csv', 'area,age,rent,heating', () => {
      const [area, age] = [noise(), noise()];
      return [area, age, 500 + 100 * area, 50 + 10 * age];
    });
    const { stderr } = stemma(['train', 'flats.csv', '--target', 'rent,heating'], { cwd });
    expect(stderr).toContain('Name each column on its own.');
    run('train flats.csv --target rent --target heating --learner lasso --out flats.stemma');
    expect(json('evaluate flats.stemma flats.csv')[0].metrics.r2).toBeGreaterThan(0.99);
    expect(run('inspect flats.stemma')).toMatch(/^rent +area \(\d+\)$/m);
  });

  it('learns labels from separated lists', () => {
    writeTable('tags.csv', 'x,y,tags', () => {
      const [x, y] = [noise(), noise()];
      return [x, y, ['any', ...(x > 0 ? ['right'] : []), ...(y > 0 ? ['up'] : [])].join(';')];
    });
    run('train tags.csv --target tags --task multi-label --out tags.stemma');
    expect(json('predict tags.stemma --row {"x":2,"y":-2}')[0].labels).toEqual(['any', 'right']);
  });

  it('clusters, and shows what sets each cluster apart', () => {
    writeTable('groups.csv', 'x,y,kind', (row) =>
      row < 40 ? [20 + noise(), noise(), 'wide'] : [noise(), 20 + noise(), 'tall'],
    );
    run('train groups.csv --task cluster --target kind --set clusters=2 --out groups.stemma');
    expect(json('evaluate groups.stemma groups.csv')[0].metrics.ami).toBe(1);
    expect(run('inspect groups.stemma')).toMatch(/^\d +40 +x \(1\.4\), y \(-1\.4\)$/m);
  });

  it('names the line of the strangest row', () => {
    writeTable('readings.csv', 'x,y', (row) => (row === 70 ? [30, -30] : [noise(), noise()]));
    run('train readings.csv --task anomaly --out readings.stemma');
    expect(run('evaluate readings.stemma readings.csv')).toMatch(/^strangest +score\nreadings.csv line 72 /);
  });
});
