import { builtIn } from '../../core/components/component.js';
import type { Cell } from '../../core/data/row.js';
import type { FeatureSink } from '../../core/features/feature-sink.js';
import { cellText } from '../cells.js';
import { FieldProcessor } from './field-processor.js';

/** A category as imported models expect it: the feature `column@text`, even if the text is empty or `NA`. */
export class ExactFieldProcessor extends FieldProcessor {
  static readonly definition = builtIn({ type: 'exact-field', help: 'A category, exactly as it is spelt.' });

  override get categorical(): boolean {
    return true;
  }

  process(cell: Cell, sink: FeatureSink): void {
    sink.add(cellText(cell).replaceAll('\n', ' '));
  }

  override processBlank(sink: FeatureSink): void {
    sink.add('');
  }
}
