import { exp } from '../../math/elementary.js';

/** The kinds of kernel. */
export const KERNELS = ['rbf', 'linear', 'polynomial', 'sigmoid'] as const;

/** The highest degree of a polynomial kernel. */
export const MOST_DEGREE = 20;

/** A kernel with all its parameters settled. */
export type KernelFunction = {
  readonly kernel: (typeof KERNELS)[number];
  readonly gamma: number;
  readonly degree: number;
  readonly offset: number;
};

/** The kernel's value for two rows, from their dot product and the sum of their squared lengths. */
export function kernelValue(
  { kernel, gamma, degree, offset }: KernelFunction,
  dot: number,
  squares: number,
): number {
  switch (kernel) {
    case 'rbf':
      return exp(-gamma * Math.max(squares - 2 * dot, 0));
    case 'linear':
      return dot;
    case 'polynomial':
      return power(gamma * dot + offset, degree);
    case 'sigmoid':
      return 1 - 2 / (exp(2 * (gamma * dot + offset)) + 1);
  }
}

function power(base: number, exponent: number): number {
  let product = base;
  for (let factors = 1; factors < exponent; factors++) product *= base;
  return product;
}
