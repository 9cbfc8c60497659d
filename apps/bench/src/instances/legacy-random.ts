const STATE_WORDS = 624;
const SHIFT = 397;

/** NumPy's legacy generator, `RandomState(seed)`: the same numbers in the same order. */
export class LegacyRandom {
  private readonly state = new Uint32Array(STATE_WORDS);
  private position = STATE_WORDS;
  private spareNormal: number | undefined;

  constructor(seed: number) {
    const { state } = this;
    state[0] = seed;
    for (let i = 1; i < STATE_WORDS; i++) {
      state[i] = Math.imul(1812433253, state[i - 1] ^ (state[i - 1] >>> 30)) + i;
    }
  }

  /** Uniforms on [low, high), of 53 bits each. */
  uniforms(length: number, low = 0, high = 1): Float64Array {
    return new Float64Array(length).map(() => low + (high - low) * this.uniform());
  }

  /** Normals of mean 0 and the given standard deviation. */
  normals(length: number, deviation = 1): Float64Array {
    return new Float64Array(length).map(() => deviation * this.normal());
  }

  /** A permutation of 0, …, length − 1, by Fisher-Yates from the last index down. */
  permutation(length: number): Uint32Array {
    const order = new Uint32Array(length).map((_, i) => i);
    for (let i = length - 1; i > 0; i--) {
      const j = this.integerUpTo(i);
      [order[i], order[j]] = [order[j], order[i]];
    }
    return order;
  }

  uniform(): number {
    return ((this.word() >>> 5) * 2 ** 26 + (this.word() >>> 6)) / 2 ** 53;
  }

  /** The polar method. Of each pair, the second comes first. */
  private normal(): number {
    const spare = this.spareNormal;
    this.spareNormal = undefined;
    if (spare !== undefined) return spare;
    for (;;) {
      const u = 2 * this.uniform() - 1;
      const v = 2 * this.uniform() - 1;
      const square = u * u + v * v;
      if (square >= 1 || square === 0) continue;
      const factor = Math.sqrt((-2 * Math.log(square)) / square);
      this.spareNormal = factor * u;
      return factor * v;
    }
  }

  private integerUpTo(largest: number): number {
    const mask = -1 >>> Math.clz32(largest);
    for (;;) {
      const candidate = (this.word() & mask) >>> 0;
      if (candidate <= largest) return candidate;
    }
  }

  /** The next 32 bits of MT19937. */
  private word(): number {
    if (this.position === STATE_WORDS) this.twist();
    let bits = this.state[this.position++];
    bits ^= bits >>> 11;
    bits ^= (bits << 7) & 0x9d2c5680;
    bits ^= (bits << 15) & 0xefc60000;
    return (bits ^ (bits >>> 18)) >>> 0;
  }

  private twist(): void {
    const { state } = this;
    for (let i = 0; i < STATE_WORDS; i++) {
      const bits = (state[i] & 0x80000000) | (state[(i + 1) % STATE_WORDS] & 0x7fffffff);
      state[i] = state[(i + SHIFT) % STATE_WORDS] ^ (bits >>> 1) ^ (bits & 1 ? 0x9908b0df : 0);
    }
    this.position = 0;
  }
}
