import { RowProcessor } from '../../columnar/row-processor.js';
import { builtIn } from '../../core/components/component.js';
import type { Row } from '../../core/data/row.js';
import { Model } from '../../core/model/model.js';
import { StemmaError } from '../../errors/stemma-error.js';
import type { Random } from '../../math/random.js';
import type { Classifier } from '../scorer.js';
import { LIME } from './lime.js';
import { wordOptions } from './lime-text.js';
import type { Neighbourhood } from './neighbourhood.js';
import { rowNeighbourhood } from './row-neighbourhood.js';
import { columnsOf } from './stand-ins.js';

/**
 * LIME for the rows of a table (Ribeiro, Singh and Guestrin 2016). It replaces cells with typical values, from
 * the statistics that the model stores, and blanks words in columns of text. So the weight of a cell compares
 * its value with those in the training data.
 *
 * @example
 * const { features } = await new LIMETable().explain(model, { subject: 'Card declined', plan: 'pro' });
 */
export class LIMETable extends LIME<Row, typeof wordOptions> {
  static readonly definition = builtIn({
    type: 'lime-table',
    help: 'Explains a model of tables by replacing cells and blanking words.',
    options: wordOptions,
  });

  /** @internal */
  protected neighbourhood(model: Model<Row> | Classifier<Row>, row: Row, random: Random): Neighbourhood<Row> {
    if (!(model instanceof Model && model.space.featurizer instanceof RowProcessor)) {
      throw new StemmaError(
        'BAD_ARGUMENT',
        'LIMETable takes a model that was trained on the rows of a table.',
      );
    }
    const table = { processor: model.space.featurizer, columns: columnsOf(model.space.profile) };
    return rowNeighbourhood(table, row, this.options, random);
  }
}
