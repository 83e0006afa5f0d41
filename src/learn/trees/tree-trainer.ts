import type { OptionSet } from '../../core/components/option.js';
import { Trainer } from '../../core/model/trainer.js';
import type { TreeTask } from './restore-ensemble.js';

/** What all trainers of trees have in common: they take numbers on any scale, and with gaps. */
export abstract class TreeTrainer<T extends TreeTask, Set extends OptionSet> extends Trainer<T, Set> {
  override get needsScaling(): boolean {
    return false;
  }

  override get acceptsMissing(): boolean {
    return true;
  }
}
