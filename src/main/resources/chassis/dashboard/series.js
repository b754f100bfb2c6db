// Values over the last two minutes.

export const WINDOW_MILLIS = 120_000;

/** Samples that lie further apart are not joined by a line, since nothing is known of the time between. */
export const GAP_MILLIS = 3500;

export class Series {
  /** Pairs of a time and a value, oldest first. */
  points = [];

  add(timeMillis, value) {
    this.points.push([timeMillis, value]);
    while (this.points[0][0] < timeMillis - WINDOW_MILLIS) {
      this.points.shift();
    }
  }

  /** The latest value, or null if it is too old to stand for the present. */
  current(nowMillis) {
    const [timeMillis, value] = this.points.at(-1) ?? [-Infinity];
    return nowMillis - timeMillis > GAP_MILLIS ? null : value;
  }
}

/** How fast a set of named counters grows. A counter that falls has started again from zero. */
export class Rate extends Series {
  #counters = null;
  #timeMillis = 0;

  count(timeMillis, counters) {
    if (this.#counters && timeMillis > this.#timeMillis) {
      let growth = 0;
      for (const [name, value] of counters) {
        const before = this.#counters.get(name) ?? value;
        growth += value < before ? value : value - before;
      }
      this.add(timeMillis, (1000 * growth) / (timeMillis - this.#timeMillis));
    }
    this.#counters = counters;
    this.#timeMillis = timeMillis;
  }

  /** The next counters are not comparable with the last. */
  restart() {
    this.#counters = null;
  }
}
