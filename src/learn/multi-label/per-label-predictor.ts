import * as v from 'valibot';
import type { SparseRows } from '../../core/data/sparse-rows.js';
import { RowPredictor } from '../../core/model/predictor.js';
import { outputNamesSchema, type SavedState, type StateReader } from '../../core/model/saved-state.js';

/** What decides one label: a classifier of "absent" and "present", or the probability of one that never varied. */
export type LabelJudge = RowPredictor<'classify'> | number;

const fieldsSchema = v.object({
  outputNames: outputNamesSchema,
  /** Per label: its constant probability, or null if it takes the next of the parts. */
  constants: v.array(v.nullable(v.picklist([0, 1]))),
});

/** Asks a classifier of its own about each label. */
export class PerLabelPredictor extends RowPredictor<'multi-label'> {
  static readonly type = 'per-label';

  readonly task = 'multi-label';
  readonly #pair = new Float64Array(2);

  constructor(
    readonly outputNames: readonly string[],
    readonly judges: readonly LabelJudge[],
  ) {
    super();
  }

  static restore(state: StateReader): PerLabelPredictor {
    const { outputNames, constants } = state.fields(fieldsSchema);
    const parts = state.parts<RowPredictor<'classify'>>();
    if (
      constants.length !== outputNames.length ||
      parts.length !== constants.filter((own) => own === null).length
    )
      state.fail('it does not have a classifier for each label');
    if (
      !parts.every(
        (part) => part instanceof RowPredictor && part.task === 'classify' && part.outputNames.length === 2,
      )
    )
      state.fail('a part is not a classifier of two labels');
    let next = 0;
    return new PerLabelPredictor(
      outputNames,
      constants.map((constant) => constant ?? parts[next++]),
    );
  }

  score(rows: SparseRows, row: number, scores: Float64Array): void {
    this.judges.forEach((judge, label) => {
      if (typeof judge !== 'number') judge.score(rows, row, this.#pair);
      scores[label] = typeof judge === 'number' ? judge : this.#pair[1];
    });
  }

  save(): SavedState {
    const constants = this.judges.map((judge) => (typeof judge === 'number' ? judge : null));
    return {
      type: PerLabelPredictor.type,
      fields: { outputNames: this.outputNames, constants },
      parts: this.judges.flatMap((judge) => (typeof judge === 'number' ? [] : [judge.save()])),
    };
  }
}
