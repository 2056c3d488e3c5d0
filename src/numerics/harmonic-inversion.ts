/**
 * Finds the decaying sinusoids in a short record, far more precisely than a Fourier transform can.
 *
 * A band is filtered out, shifted down and decimated, none of which moves a pole. The poles then follow from
 * the shift invariance of the signal's subspace (ESPRIT). Fits to different parts of the record must agree on
 * a mode, which removes the poles that merely fit noise or a non-exponential tail.
 */
import { EigenvalueDecomposition, Matrix, SingularValueDecomposition, solve } from "ml-matrix";
import { maxAbs, sum, TAU } from "./scalar";

export interface Mode {
  frequency: number;
  /** The amplitude goes as exp(−decayRate · t). */
  decayRate: number;
  /** Root-mean-square size over the record, relative to the record's largest value. */
  strength: number;
}

/** Weaker modes are not told apart from float32 round-off and the tail of the source. */
const WEAKEST_MODE = 2e-5;
const NOISE_FLOOR = 3e-7;
/** Frequency × time across one window. It bounds the size of the dense algebra. */
const WINDOW_CYCLES = 60;
/** The filter's transition width times its length, for the 150 dB stop band of `KAISER_BETA`. */
const TRANSITION_CYCLES = 10;
const KAISER_BETA = 15.6;
const MOST_WINDOWS = 12;
const FEWEST_SAMPLES = 48;
const FEWEST_CYCLES = 10;

type Band = readonly [number, number];

/** Modes of any of the `channels`, sampled every `dt`, with frequencies in `band`, ascending. */
export function findModes(channels: readonly Float64Array[], dt: number, band: Band): Mode[] {
  const peak = Math.max(...channels.map(maxAbs));
  if (!(peak > 0)) return [];

  // The filter uses up the start of a record, where a short-lived mode is. So shorter records are tried too.
  const modes: Mode[] = [];
  const longest = Math.min(
    channels[0].length,
    Math.ceil((MOST_WINDOWS * WINDOW_CYCLES) / ((band[1] - band[0]) * dt)),
  );
  const shortest = Math.max(FEWEST_SAMPLES, Math.min(longest, FEWEST_CYCLES / (band[1] * dt)));
  for (let length = longest; length >= shortest; length = Math.floor(length / 3)) {
    const starts = channels.map((channel) => channel.subarray(0, length));
    const isNew = ({ frequency, decayRate }: Mode): boolean =>
      decayRate * length * dt > 4 &&
      modes.every(
        (known) =>
          Math.hypot(TAU * (known.frequency - frequency), known.decayRate - decayRate) > decayRate / 2,
      );
    const found = modesInRecord(starts, dt, band, peak);
    modes.push(...(length === longest ? found : found.filter(isNew)));
  }
  return modes.sort((a, b) => a.frequency - b.frequency);
}

function modesInRecord(channels: readonly Float64Array[], dt: number, band: Band, peak: number): Mode[] {
  const duration = channels[0].length * dt;
  const top = Math.min(band[1], 0.5 / dt);
  const windows = Math.ceil(((top - band[0]) * duration) / WINDOW_CYCLES);
  const modes: Mode[] = [];
  for (let window = 0; window < windows; window++) {
    const low = band[0] + ((top - band[0]) * window) / windows;
    const high = low + (top - band[0]) / windows;
    // Neighbouring windows overlap a little, so that a mode on their border is not lost to both.
    const overlap = 1e-3 / duration;
    const found = modesInWindow(channels, dt, [low - overlap, high + overlap], peak);
    const isNew = (mode: Mode): boolean => modes.every((old) => mode.frequency - old.frequency > 2 * overlap);
    modes.push(...found.filter(isNew));
  }
  return modes;
}

function modesInWindow(channels: readonly Float64Array[], dt: number, band: Band, peak: number): Mode[] {
  const { records, interval, shift } = toBaseband(channels, dt, band, peak);
  const length = records[0].length;
  const duration = length * interval;
  const cut = Math.round(length / 6);
  const whole = fitModes(records, interval);
  const late = fitModes(
    records.map((record) => record.slice(cut)),
    interval,
  );

  const confirmed = (mode: Mode): boolean => {
    const allowed = Math.max(0.02 / duration, (0.02 * mode.decayRate) / TAU);
    return late.some(
      (other) =>
        Math.hypot(other.frequency - mode.frequency, (other.decayRate - mode.decayRate) / TAU) < allowed,
    );
  };
  return whole
    .filter((mode) => mode.strength > WEAKEST_MODE && mode.decayRate > -0.1 / duration && confirmed(mode))
    .map((mode) => ({ ...mode, frequency: mode.frequency + shift }))
    .filter(({ frequency }) => frequency >= band[0] && frequency <= band[1]);
}

interface Baseband {
  records: number[][];
  interval: number;
  /** What was subtracted from every frequency. */
  shift: number;
}

/** Band-passes the channels and moves the band to the middle of the decimated records' Nyquist range. */
function toBaseband(channels: readonly Float64Array[], dt: number, band: Band, peak: number): Baseband {
  const length = channels[0].length;
  const taps = Math.round(length / 4);
  const centre = (band[0] + band[1]) / 2;
  const transition = TRANSITION_CYCLES / (taps * dt);
  const cutoff = (band[1] - band[0] + transition) / 2;
  const stride = Math.max(1, Math.floor(1 / (2 * (2 * cutoff + transition) * dt)));
  const shift = centre - 0.25 / (stride * dt);

  const window = lowPass(taps, Math.min(cutoff * dt, 0.25));
  const cosine = window.map((weight, tap) => weight * Math.cos(TAU * centre * dt * tap));
  const sine = window.map((weight, tap) => weight * Math.sin(TAU * centre * dt * tap));
  const records = channels.map((channel) => {
    const record: number[] = [];
    for (let start = 0; start + taps <= length; start += stride) {
      let re = 0;
      let im = 0;
      for (let tap = 0; tap < taps; tap++) {
        re += cosine[tap] * channel[start + tap];
        im -= sine[tap] * channel[start + tap];
      }
      const phase = TAU * shift * dt * start;
      record.push((2 * (re * Math.cos(phase) + im * Math.sin(phase))) / peak);
    }
    return record;
  });
  return { records, interval: stride * dt, shift };
}

/** A Kaiser-windowed sinc with unit gain; `cutoff` is in cycles per sample. */
function lowPass(taps: number, cutoff: number): Float64Array {
  const middle = (taps - 1) / 2;
  const weights = Float64Array.from({ length: taps }, (_, tap) => {
    const angle = TAU * cutoff * (tap - middle);
    const sinc = angle === 0 ? 1 : Math.sin(angle) / angle;
    return sinc * besselI0(KAISER_BETA * Math.sqrt(1 - ((tap - middle) / middle) ** 2));
  });
  const gain = sum(weights);
  return weights.map((weight) => weight / gain);
}

function besselI0(x: number): number {
  let term = 1;
  let total = 1;
  for (let k = 1; term > 1e-17 * total; k++) {
    term *= (x / (2 * k)) ** 2;
    total += term;
  }
  return total;
}

function fitModes(records: number[][], interval: number): Mode[] {
  const poles = findPoles(records);
  if (poles.length === 0) return [];
  const strengths = fitStrengths(records, poles);
  return poles.map(({ logRadius, angle }, i) => ({
    frequency: angle / (TAU * interval),
    decayRate: -logRadius / interval,
    strength: strengths[i],
  }));
}

/** One of a conjugate pair: each sample is exp(logRadius ± i·angle) times the one before. */
interface Pole {
  logRadius: number;
  angle: number;
}

function findPoles(records: number[][]): Pole[] {
  const width = Math.floor(records[0].length / 2);
  const hankel = records.flatMap((record) =>
    Array.from({ length: record.length - width + 1 }, (_, start) => record.slice(start, start + width)),
  );
  const svd = new SingularValueDecomposition(hankel, { computeLeftSingularVectors: false });
  const floor = NOISE_FLOOR * Math.sqrt(hankel.length * width);
  const rank = Math.min(svd.diagonal.filter((value) => value > floor).length, width - 2);
  if (rank < 2) return [];

  const subspace = svd.rightSingularVectors;
  const earlier = subspace.subMatrix(0, width - 2, 0, rank - 1);
  const later = subspace.subMatrix(1, width - 1, 0, rank - 1);
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(solve(earlier, later, true));
  return realEigenvalues
    .map((re, i) => ({
      logRadius: Math.log(Math.hypot(re, imaginaryEigenvalues[i])),
      angle: Math.atan2(imaginaryEigenvalues[i], re),
    }))
    .filter(({ angle }) => angle > 0 && angle < Math.PI);
}

/** Least-squares size of each pole's contribution, the largest over the channels. */
function fitStrengths(records: number[][], poles: Pole[]): number[] {
  const length = records[0].length;
  const basis = new Matrix(length, 2 * poles.length);
  poles.forEach(({ logRadius, angle }, i) => {
    // Growing poles are measured from the record's end, so that nothing overflows.
    const origin = logRadius > 0 ? length - 1 : 0;
    const envelope = Array.from({ length }, (_, n) => Math.exp(logRadius * (n - origin)));
    const rms = Math.sqrt(sum(envelope.map((value) => value * value)) / length);
    envelope.forEach((value, n) => {
      basis.set(n, 2 * i, (value / rms) * Math.cos(angle * n));
      basis.set(n, 2 * i + 1, (value / rms) * Math.sin(angle * n));
    });
  });
  const amplitudes = solve(basis, new Matrix(records).transpose(), true);
  return poles.map((_, i) =>
    Math.max(
      ...records.map((_record, channel) =>
        Math.hypot(amplitudes.get(2 * i, channel), amplitudes.get(2 * i + 1, channel)),
      ),
    ),
  );
}
