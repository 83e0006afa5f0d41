import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import type { Cell } from '../../core/data/row.js';
import type { FeatureSink } from '../../core/features/feature-sink.js';
import { Featurizer } from '../../core/features/featurizer.js';
import { TokenPipeline } from '../../text/token-pipeline.js';
import { cellText } from '../cells.js';
import { FieldProcessor } from './field-processor.js';

const options = {
  pipeline: option.component<Featurizer<string>, { default: () => Featurizer<string>; help: string }>(
    Featurizer,
    {
      default: () => new TokenPipeline(),
      help: 'Any featurizer of text.',
    },
  ),
};

/** Text through any pipeline, with features such as `column@1-N=blue`. A blank cell is the empty text. */
export class TextFieldProcessor extends FieldProcessor<typeof options> {
  static readonly definition = builtIn({ type: 'text-field', help: 'Text, through any pipeline.', options });

  process(cell: Cell, sink: FeatureSink): void {
    this.options.pipeline.featurize(textOf(cell), sink);
  }

  override processBlank(sink: FeatureSink): void {
    this.options.pipeline.featurize('', sink);
  }
}

/** The text that a pipeline is given for a cell. Text is left as it is, so that offsets into it hold. */
export function textOf(cell: Cell): string {
  if (typeof cell === 'string') return cell.trim() === '' ? '' : cell;
  return Number.isNaN(cell) ? '' : cellText(cell);
}
