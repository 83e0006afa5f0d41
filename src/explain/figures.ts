/** A share as a percentage. One that is not exactly 0 or 1 never rounds to either. */
export function percent(share: number): string {
  if (share > 0 && share < 0.001) return '<0.1%';
  return share < 1 && share > 0.999 ? '>99.9%' : `${(100 * share).toFixed(1)}%`;
}

/** A number of any size, to about four significant digits. */
export function figure(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 5e-4 || size >= 1e9)) return value.toExponential(2);
  return size >= 1000
    ? Math.round(value).toLocaleString('en')
    : size >= 1
      ? value.toPrecision(4)
      : value.toFixed(3);
}

/** A weight, with its sign. */
export function signed(weight: number): string {
  return `${weight < 0 ? '−' : '+'}${figure(Math.abs(weight))}`;
}
