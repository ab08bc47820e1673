declare module "*.css";

declare module "*.html" {
  const text: string;
  export default text;
}

declare module "*.wasm" {
  const address: string;
  export default address;
}

declare module "magvar" {
  /** Degrees, east positive, by the World Magnetic Model. */
  export function magvar(latitude: number, longitude: number): number;
}
