/** To the kilohertz, as a radio's dial shows it, and finer only where it was set so. */
export function megahertz(hertz: number): string {
  return `${(hertz / 1e6).toFixed(6).replace(/0{1,3}$/, "")}\u00a0MHz`;
}
