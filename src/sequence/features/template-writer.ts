import { withRoom } from '../../compute/typed-arrays.js';
import type { FeatureSink } from '../../core/features/feature-sink.js';
import { RowWriter } from '../../core/features/row-writer.js';
import type { Sentence } from '../sentence.js';
import type { Template, TemplatePart } from './template.js';
import { ColumnView, FormView, PairView, type Sheet, type TextView, type View } from './views.js';

const BAR = 0x7c;

/** After this many different features a writer is full, which bounds the memory of a model that runs for long. */
const MOST_REMEMBERED = 1 << 21;

/** A feature id is remembered with this added, so that 0 means not yet known and -1 (dropped) fits too. */
const ID_SHIFT = 2;

/** A view, by its position, at an offset from the token. */
interface Place {
  readonly view: number;
  readonly offset: number;
}

/** A template as a single view, whose values stand for its whole conjunction. */
interface Lookup extends Place {
  readonly label: string;
  readonly parts: readonly Place[];
  /** By value id. */
  featureIds: Int32Array;
}

/**
 * Writes the features of templates to one sink. Values and their conjunctions become numbers, which templates at
 * different offsets share. A feature is then one read of an array, and its name is spelt only when it first occurs.
 */
export class TemplateWriter {
  readonly #sink: FeatureSink;
  readonly #views: View[] = [];
  readonly #positions = new Map<string, number>();
  readonly #lookups: readonly Lookup[];
  readonly #reach: number;
  #sheet: Sheet | undefined;
  #remembered = 0;
  /** The feature ids of the sentence `#resolved`, token by token, and room for those of one token. */
  #features = new Int32Array(0);
  #resolved: Sheet | undefined;
  readonly #row: Int32Array;

  constructor(templates: readonly Template[], sink: FeatureSink) {
    this.#sink = sink;
    this.#lookups = templates.map((template) => this.#lookupOf(template));
    this.#row = new Int32Array(templates.length);
    this.#reach = templates
      .flatMap(({ parts }) => parts)
      .reduce((most, { offset }) => Math.max(most, Math.abs(offset)), 0);
  }

  /** Whether it is time to start afresh with a new writer. */
  get full(): boolean {
    return this.#remembered > MOST_REMEMBERED;
  }

  write(sentence: Sentence, position: number): void {
    const sheet = this.#sheet?.sentence === sentence ? this.#sheet : this.#load(sentence);
    const sink = this.#sink;
    // The ids that are remembered are those of names without a prefix.
    if (sink instanceof RowWriter && sink.name.length === 0) this.#writeIds(sheet, position, sink);
    else this.#writeNames(sheet, position);
  }

  #writeIds(sheet: Sheet, position: number, sink: RowWriter): void {
    if (this.#resolved !== sheet) this.#resolve(sheet, sink);
    const row = this.#row;
    const features = this.#features;
    for (let next = 0; next < row.length; next++)
      row[next] = features[position * row.length + next] - ID_SHIFT;
    sink.emitIds(row, row.length, false);
  }

  /** Finds a whole sentence's feature ids. The first loop has no branch, so that its cache misses overlap. */
  #resolve(sheet: Sheet, sink: RowWriter): void {
    const { ids, start, stride } = sheet;
    const lookups = this.#lookups;
    const [width, length] = [lookups.length, sheet.sentence.words.length];
    const features = withRoom(this.#features, width * length);
    for (let next = 0; next < width; next++) {
      const { view, offset, featureIds } = lookups[next];
      const first = start + view * stride + offset;
      for (let token = 0; token < length; token++)
        features[token * width + next] = featureIds[ids[first + token]];
    }
    for (let cell = 0; cell < width * length; cell++) {
      if (features[cell] === 0)
        features[cell] = this.#remember(lookups[cell % width], sheet, Math.floor(cell / width), sink);
    }
    this.#features = features;
    this.#resolved = sheet;
  }

  /** Looks a feature up by its name, unless an earlier token of the sentence has just done so. */
  #remember(lookup: Lookup, sheet: Sheet, position: number, sink: RowWriter): number {
    const { view, offset, featureIds } = lookup;
    const value = sheet.ids[sheet.start + view * sheet.stride + position + offset];
    if (featureIds[value] === 0) {
      this.#spell(lookup, sheet, position);
      featureIds[value] = sink.resolve() + ID_SHIFT;
      sink.name.length = 0;
      this.#remembered++;
    }
    return featureIds[value];
  }

  #writeNames(sheet: Sheet, position: number): void {
    const prefix = this.#sink.name.length;
    for (const lookup of this.#lookups) {
      this.#spell(lookup, sheet, position);
      this.#sink.emit(1);
      this.#sink.name.length = prefix;
    }
  }

  #spell({ label, parts }: Lookup, { ids, start, stride }: Sheet, position: number): void {
    const name = this.#sink.name.append(label);
    for (let part = 0; part < parts.length; part++) {
      const { view, offset } = parts[part];
      if (part > 0) name.appendByte(BAR);
      name.append((this.#views[view] as TextView).values[ids[start + view * stride + position + offset]]);
    }
  }

  #load(sentence: Sentence): Sheet {
    const [views, reach] = [this.#views, this.#reach];
    const start = 3 * reach;
    const stride = sentence.words.length + 2 * start;
    const ids = withRoom(this.#sheet?.ids ?? new Int32Array(0), views.length * stride).fill(
      0,
      0,
      views.length * stride,
    );
    const sheet = { sentence, ids, start, stride, reach };
    for (let view = 0; view < views.length; view++) views[view].fill(sheet, start + view * stride);
    for (const lookup of this.#lookups)
      lookup.featureIds = withRoom(lookup.featureIds, views[lookup.view].size);
    this.#sheet = sheet;
    return sheet;
  }

  #lookupOf({ label, parts: written }: Template): Lookup {
    const parts = written.map((part) => ({ view: this.#viewOf(part), offset: part.offset }));
    const { offset } = parts[0];
    let { view } = parts[0];
    for (const part of parts.slice(1)) {
      const pair = [view, part.view, part.offset - offset] as const;
      view = this.#share(pair, () => new PairView(...pair));
    }
    return { label, parts, view, offset, featureIds: new Int32Array(0) };
  }

  #viewOf({ column, forms }: TemplatePart): number {
    return forms.reduce(
      (origin, { name, apply }) =>
        this.#share([origin, name], () => new FormView(this.#views[origin] as TextView, origin, apply)),
      this.#share([column], () => new ColumnView(column)),
    );
  }

  /** The position of the view that `description` stands for, which is made if there is none yet. */
  #share(description: readonly unknown[], make: () => View): number {
    const key = JSON.stringify(description);
    if (!this.#positions.has(key)) this.#positions.set(key, this.#views.push(make()) - 1);
    return this.#positions.get(key) as number;
  }
}
