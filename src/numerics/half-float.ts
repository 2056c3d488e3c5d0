const asFloat = new Float32Array(1);
const asBits = new Uint32Array(asFloat.buffer);
const LARGEST_HALF = 0x7bff;

/** The bits of the nearest IEEE half float. Overflow saturates, and subnormals become zero. */
export function toHalfFloat(value: number): number {
  asFloat[0] = value;
  const sign = (asBits[0] >>> 16) & 0x8000;
  // Round the 13 dropped bits, then move the exponent's bias from 127 to 15.
  const magnitude = (((asBits[0] & 0x7fffffff) + 0x1000) >>> 13) - (112 << 10);
  if (magnitude < 0x0400) return sign;
  return sign | Math.min(magnitude, LARGEST_HALF);
}

/** The inverse of `toHalfFloat`. */
export function fromHalfFloat(bits: number): number {
  const magnitude = bits & 0x7fff;
  asBits[0] = ((bits & 0x8000) << 16) | (magnitude < 0x0400 ? 0 : (magnitude + (112 << 10)) << 13);
  return asFloat[0];
}
