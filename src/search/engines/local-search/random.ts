/** Marsaglia's xorshift. Each query starts one afresh, so that it always makes the same moves. */
export class Random {
  private state = 0x2545f491;

  /** Between 0 and 1, and neither. */
  next(): number {
    let x = this.state;
    x ^= x << 13;
    x ^= x >>> 17;
    this.state = x ^= x << 5;
    return (x >>> 0) / 2 ** 32;
  }

  /** A whole number from 0. */
  below(count: number): number {
    return Math.floor(this.next() * count);
  }

  /** Each order of magnitude is as likely as any other. */
  between(least: number, most: number): number {
    return least * (most / least) ** this.next();
  }
}
