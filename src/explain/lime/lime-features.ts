import type { Run } from '../../compute/run.js';
import { builtIn } from '../../core/components/component.js';
import { RowWriter } from '../../core/features/row-writer.js';
import { Model } from '../../core/model/model.js';
import { StemmaError } from '../../errors/stemma-error.js';
import type { Random } from '../../math/random.js';
import { inspectInput } from '../input-features.js';
import type { Classifier } from '../scorer.js';
import { LIME, limeOptions } from './lime.js';
import type { Neighbourhood } from './neighbourhood.js';

/**
 * LIME for a model of any input, such as a vector (Ribeiro, Singh and Guestrin 2016). It sets the input's
 * features to 0, before the model's transformations.
 */
export class LIMEFeatures extends LIME<unknown, typeof limeOptions> {
  static readonly definition = builtIn({
    type: 'lime-features',
    help: 'Explains any model by setting features to 0.',
    options: limeOptions,
  });

  /** @internal */
  protected async neighbourhood(
    model: Model | Classifier<unknown>,
    input: unknown,
    _random: Random,
    run: Run,
  ): Promise<Neighbourhood<unknown>> {
    if (!(model instanceof Model)) {
      throw new StemmaError(
        'BAD_ARGUMENT',
        'LIMEFeatures takes a model. For a function of text, use LIMEText.',
      );
    }
    const { row, describe, texts } = await inspectInput(model, input, run);
    const { indices, values } = row;
    const writer = new RowWriter(model.features.table, 'drop');
    const write = (lacks: Uint8Array): void => {
      for (let part = 0; part < lacks.length; part++)
        if (!lacks[part]) writer.emitId(indices[part], values[part]);
      writer.endRow();
    };
    return {
      partCount: indices.length,
      candidates: Array.from(indices, (id, part) => ({ feature: describe(id), parts: [part] })),
      texts,
      canLoseAll: true,
      standIns: 1,
      shortcut: { write, take: () => writer.take() },
    };
  }
}
