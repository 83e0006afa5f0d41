import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import type { Cell } from '../../core/data/row.js';
import type { FeatureSink } from '../../core/features/feature-sink.js';
import { normalForm } from '../../core/normal-form.js';
import { CATEGORY_MARKERS, cellItems, cellText, isMarked, missingOption } from '../cells.js';
import { FixedFeature } from '../fixed-feature.js';
import { type CellWriter, FieldProcessor } from './field-processor.js';

const options = {
  ignoreCase: option.boolean({ default: false, help: 'Takes categories in lower case, so that Red is red.' }),
  separator: option.string({
    optional: true,
    help: 'Lets a cell hold several categories, as a list or as text with this between them.',
  }),
  codes: option.boolean({
    optional: true,
    incidental: true,
    help: 'Takes 10.0 for 10, as where a tool has turned numbered codes into fractions.',
  }),
  missing: missingOption,
};

/** How many spellings of a column's categories are remembered, and how long they may be. */
const [MOST_REMEMBERED, LONGEST_REMEMBERED] = [4096, 200];

/** A category as the feature `column@category`. A missing or unseen one gives no feature. */
export class CategoryFieldProcessor extends FieldProcessor<typeof options> {
  static readonly definition = builtIn({ type: 'category-field', help: 'One of a set of values.', options });

  override get categorical(): boolean {
    return this.options.separator === undefined;
  }

  process(cell: Cell, sink: FeatureSink): void {
    const { separator } = this.options;
    const items = separator === undefined ? [cell] : cellItems(cell, separator);
    for (const category of new Set(items.map((item) => this.categoryOf(item)))) {
      if (category !== undefined) sink.add(category);
    }
  }

  /** @internal The category that a cell names, if it is not missing. TRUE from a spreadsheet is JSON's `true`. */
  categoryOf(cell: Cell): string | undefined {
    const text = normalForm(cellText(cell)).replace(/\s+/g, ' ');
    if (isMarked(cell, this.options.missing ?? CATEGORY_MARKERS)) return undefined;
    if (this.options.codes && /^\d+\.0+$/.test(text)) return text.slice(0, text.indexOf('.'));
    return this.options.ignoreCase || /^(true|false)$/i.test(text) ? text.toLowerCase() : text;
  }

  /** @internal */
  override writerFor(column: string): CellWriter {
    const general = super.writerFor(column);
    if (!this.categorical || this.process !== CategoryFieldProcessor.prototype.process) return general;
    const features = new Map<Cell, FixedFeature | null>();
    return (cell, sink, header) => {
      let feature = features.get(cell);
      if (feature === undefined) {
        if (
          typeof cell !== 'string' ||
          cell.length > LONGEST_REMEMBERED ||
          features.size === MOST_REMEMBERED
        ) {
          return general(cell, sink, header);
        }
        // A cell is a slice of a large piece of its file, which it would keep in memory. A copy does not.
        const copy = structuredClone(cell);
        const category = this.categoryOf(copy);
        feature = category === undefined ? null : new FixedFeature(`${column}@${category}`);
        features.set(copy, feature);
      }
      feature?.add(sink, 1);
    };
  }
}
