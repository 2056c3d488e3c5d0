/** Series recorded side by side. Past `limit` values each, the older half is forgotten. */
export class History {
  /** How many values of each series have been forgotten. */
  dropped = 0;
  private length = 0;
  private series: Float64Array[];

  constructor(
    count: number,
    private readonly limit: number,
  ) {
    this.series = Array.from({ length: count }, () => new Float64Array(1024));
  }

  /** `values` holds one value of each series, then the next of each, and so on. */
  append(values: ArrayLike<number>): void {
    const count = this.series.length;
    if (count === 0) return;
    this.makeRoom(values.length / count);
    for (let i = 0; i < values.length; i++) {
      this.series[i % count][this.length + Math.floor(i / count)] = values[i];
    }
    this.length += values.length / count;
  }

  snapshot(): Float64Array[] {
    return this.series.map((values) => values.slice(0, this.length));
  }

  private makeRoom(added: number): void {
    if (this.length + added > this.limit) {
      const forgotten = this.length >> 1;
      for (const values of this.series) values.copyWithin(0, forgotten, this.length);
      this.length -= forgotten;
      this.dropped += forgotten;
    }
    if (this.length + added <= this.series[0].length) return;
    this.series = this.series.map((values) => {
      const grown = new Float64Array(2 * (this.length + added));
      grown.set(values);
      return grown;
    });
  }
}
