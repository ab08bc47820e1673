/** The value that this share of them lies below; undefined for none. */
export function quantile(values: readonly number[], share: number): number | undefined {
  return Float64Array.from(values).sort()[Math.round(share * (values.length - 1))];
}

export function known(values: readonly (number | null)[]): number[] {
  return values.filter((value) => value !== null);
}
