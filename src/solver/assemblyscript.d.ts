/** See `scripts/assemblyscript-plugin.js`. */
declare module "*.as" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}

declare module "*.as?single" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}
