const bits = new DataView(new ArrayBuffer(8));

/** An exact number, mantissa·2^exponent. Every double is one, and so are their sums and products. */
export class Dyadic {
  static readonly ZERO = new Dyadic(0n, 0);
  static readonly ONE = new Dyadic(1n, 0);

  /** Odd, or zero. */
  private readonly mantissa: bigint;
  private readonly exponent: number;

  private constructor(mantissa: bigint, exponent: number) {
    this.mantissa = mantissa;
    this.exponent = exponent;
  }

  static of(value: number): Dyadic {
    if (!Number.isFinite(value)) throw new RangeError(`${value} has no exact value`);
    bits.setFloat64(0, Math.abs(value));
    const biased = bits.getUint16(0) >> 4;
    const mantissa = BigInt.asUintN(52, bits.getBigUint64(0)) + (biased > 0 ? 1n << 52n : 0n);
    return Dyadic.reduced(value < 0 ? -mantissa : mantissa, Math.max(biased, 1) - 1075);
  }

  /** a·x − b */
  static residual(a: readonly number[], x: readonly number[], b = 0): Dyadic {
    return a.reduce((sum, t, j) => sum.plus(Dyadic.of(t).times(Dyadic.of(x[j]))), Dyadic.of(-b));
  }

  private static reduced(mantissa: bigint, exponent: number): Dyadic {
    if (mantissa === 0n) return Dyadic.ZERO;
    const low = Number(BigInt.asUintN(32, mantissa));
    if (low === 0) return Dyadic.reduced(mantissa >> 32n, exponent + 32);
    const zeros = 31 - Math.clz32(low & -low);
    return new Dyadic(zeros > 0 ? mantissa >> BigInt(zeros) : mantissa, exponent + zeros);
  }

  get sign(): number {
    return this.mantissa > 0n ? 1 : this.mantissa < 0n ? -1 : 0;
  }

  /** The number of significant bits. */
  get length(): number {
    return (this.mantissa < 0n ? -this.mantissa : this.mantissa).toString(2).length;
  }

  negated(): Dyadic {
    return new Dyadic(-this.mantissa, this.exponent);
  }

  plus(other: Dyadic): Dyadic {
    if (other.mantissa === 0n) return this;
    if (this.mantissa === 0n) return other;
    if (this.exponent < other.exponent) return other.plus(this);
    const aligned = this.mantissa << BigInt(this.exponent - other.exponent);
    return Dyadic.reduced(aligned + other.mantissa, other.exponent);
  }

  times(other: Dyadic): Dyadic {
    if (this.mantissa === 0n || other.mantissa === 0n) return Dyadic.ZERO;
    return new Dyadic(this.mantissa * other.mantissa, this.exponent + other.exponent);
  }

  /** The quotient, which the caller knows to be dyadic. */
  exactlyOver(divisor: Dyadic): Dyadic {
    if (this.mantissa === 0n) return this;
    return new Dyadic(this.mantissa / divisor.mantissa, this.exponent - divisor.exponent);
  }

  /** The quotient as a double, to within an ulp. */
  over(divisor: Dyadic): number {
    if (this.mantissa === 0n) return 0;
    const shift = 64 + divisor.length - this.length;
    const quotient = Number((this.mantissa << BigInt(shift)) / divisor.mantissa) / 2 ** 64;
    return quotient * 2 ** (this.exponent - divisor.exponent - shift + 64);
  }

  toNumber(): number {
    return this.over(Dyadic.ONE);
  }
}
