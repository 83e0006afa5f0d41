import { Component } from '../../core/components/component.js';
import type { OptionSet } from '../../core/components/option.js';

/** The length of the float64 array in which kernels/shared/optimiser.ts keeps its settings and step count. */
export const OPTIMISER_SETTINGS_LENGTH = 8;

/** A rule for moving weights along gradients. The rules run inside the kernels, so the set is fixed. */
export abstract class Optimiser<Set extends OptionSet = OptionSet> extends Component<Set> {
  static readonly kind = 'optimiser';

  /** @internal How many numbers of state each weight needs. */
  abstract readonly stateSize: number;

  /** @internal The start of the kernel's settings: rule, learning rate, epsilon and two decays. */
  abstract readonly settings: readonly number[];
}
