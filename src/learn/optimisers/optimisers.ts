import { builtIn } from '../../core/components/component.js';
import { type Option, option } from '../../core/components/option.js';
import { Optimiser } from './optimiser.js';

/** The numbers of the rules in kernels/shared/optimiser.ts. */
const RULES = { adagrad: 0, rmsprop: 1, adam: 2, constant: 3, linear: 4, sqrt: 5 };

const learningRate = (initial: number): Option<number, false> =>
  option.number({ default: initial, above: 0, help: 'The size of steps. Lower it if training diverges.' });

const epsilon = (initial: number): Option<number, false> =>
  option.number({
    default: initial,
    min: 1e-20,
    help: 'Added to the divisor of each step. Raise it to damp the first steps.',
  });

const adaGradOptions = { learningRate: learningRate(0.1), epsilon: epsilon(1e-6) };

/** w -= rate × g / (ε + √Σg²) (Duchi, Hazan and Singer 2011). It suits sparse features. */
export class AdaGrad extends Optimiser<typeof adaGradOptions> {
  static readonly definition = builtIn({
    type: 'adagrad',
    help: 'Takes smaller steps for features that it has seen more.',
    options: adaGradOptions,
  });

  /** @internal */
  readonly stateSize = 1;
  /** @internal */
  readonly settings = [RULES.adagrad, this.options.learningRate, this.options.epsilon];
}

const rmsPropOptions = {
  learningRate: learningRate(0.01),
  epsilon: epsilon(1e-6),
  rho: option.number({
    default: 0.9,
    min: 0,
    below: 1,
    help: 'The share of the mean squared gradient that each step keeps.',
  }),
};

/** Like AdaGrad, with a moving average of g² in place of its sum (Tieleman and Hinton 2012). */
export class RMSProp extends Optimiser<typeof rmsPropOptions> {
  static readonly definition = builtIn({
    type: 'rmsprop',
    help: 'Scales steps by the size of recent gradients.',
    options: rmsPropOptions,
  });

  /** @internal */
  readonly stateSize = 1;
  /** @internal */
  readonly settings = [RULES.rmsprop, this.options.learningRate, this.options.epsilon, this.options.rho];
}

const adamOptions = {
  learningRate: learningRate(0.01),
  epsilon: epsilon(1e-6),
  beta1: option.number({
    default: 0.9,
    min: 0,
    below: 1,
    help: 'The share of the mean gradient that each step keeps.',
  }),
  beta2: option.number({
    default: 0.999,
    min: 0,
    below: 1,
    help: 'The share of the mean squared gradient that each step keeps.',
  }),
};

/** Adam (Kingma and Ba 2015), in its lazy form: a weight's moments change only when it has a gradient. */
export class Adam extends Optimiser<typeof adamOptions> {
  static readonly definition = builtIn({
    type: 'adam',
    help: 'RMSProp with momentum.',
    options: adamOptions,
  });

  /** @internal */
  readonly stateSize = 2;
  /** @internal */
  readonly settings = [
    RULES.adam,
    this.options.learningRate,
    this.options.epsilon,
    this.options.beta1,
    this.options.beta2,
  ];
}

const sgdOptions = {
  learningRate: learningRate(0.1),
  schedule: option.choice(['constant', 'linear', 'sqrt'], {
    default: 'sqrt',
    help: 'After t steps the rate is divided by 1, by 1 + decay × t, or by the square root of that.',
  }),
  decay: option.number({ default: 0.01, min: 0, help: 'How fast the rate falls.' }),
};

/** Plain gradient descent, w -= rate × g, with a rate that falls by a schedule. */
export class SGD extends Optimiser<typeof sgdOptions> {
  static readonly definition = builtIn({
    type: 'sgd',
    help: 'Plain gradient descent with a falling rate.',
    options: sgdOptions,
  });

  /** @internal */
  readonly stateSize = 0;
  /** @internal */
  readonly settings = [RULES[this.options.schedule], this.options.learningRate, 0, this.options.decay];
}
