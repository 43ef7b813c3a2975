import type { Complex } from './complex-matrix.js';

export const ZERO: Complex = { re: 0, im: 0 };
export const ONE: Complex = { re: 1, im: 0 };

export function plus(a: Complex, b: Complex): Complex {
  return { re: a.re + b.re, im: a.im + b.im };
}

export function minus(a: Complex, b: Complex): Complex {
  return { re: a.re - b.re, im: a.im - b.im };
}

export function times(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

export function over(a: Complex, b: Complex): Complex {
  const power = b.re ** 2 + b.im ** 2;
  return { re: (a.re * b.re + a.im * b.im) / power, im: (a.im * b.re - a.re * b.im) / power };
}

export function scaled({ re, im }: Complex, factor: number): Complex {
  return { re: re * factor, im: im * factor };
}

/** The root whose real part is not negative. */
export function squareRoot({ re, im }: Complex): Complex {
  const [size, angle] = [Math.sqrt(Math.hypot(re, im)), Math.atan2(im, re) / 2];
  return { re: size * Math.cos(angle), im: size * Math.sin(angle) };
}

export function conjugate({ re, im }: Complex): Complex {
  return { re, im: -im };
}

export function squaredMagnitude({ re, im }: Complex): number {
  return re * re + im * im;
}

export function magnitude({ re, im }: Complex): number {
  return Math.sqrt(re * re + im * im);
}
