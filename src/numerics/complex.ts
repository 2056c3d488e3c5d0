/** Complex arithmetic for set-up and post-processing. Inner loops use plain arrays instead. */
export interface Complex {
  readonly re: number;
  readonly im: number;
}

export const complex = (re: number, im = 0): Complex => ({ re, im });

export const polar = (radius: number, angle: number): Complex =>
  complex(radius * Math.cos(angle), radius * Math.sin(angle));

export const add = (a: Complex, b: Complex): Complex => complex(a.re + b.re, a.im + b.im);

export const subtract = (a: Complex, b: Complex): Complex => complex(a.re - b.re, a.im - b.im);

export const scale = (a: Complex, factor: number): Complex => complex(a.re * factor, a.im * factor);

export const conjugate = (a: Complex): Complex => complex(a.re, -a.im);

export const absSquared = (a: Complex): number => a.re * a.re + a.im * a.im;

export const abs = (a: Complex): number => Math.hypot(a.re, a.im);

export const multiply = (a: Complex, b: Complex): Complex =>
  complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);

export const divide = (a: Complex, b: Complex): Complex =>
  scale(multiply(a, conjugate(b)), 1 / absSquared(b));

/** The root with a non-negative real part. */
export const sqrt = (a: Complex): Complex => polar(Math.sqrt(abs(a)), Math.atan2(a.im, a.re) / 2);

export const exp = (a: Complex): Complex => polar(Math.exp(a.re), a.im);
