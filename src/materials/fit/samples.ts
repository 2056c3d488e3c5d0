/** The values of ε that a fit is held to. */
import { abs, type Complex, complex } from "../../numerics/complex";
import { InputError } from "../../scenario/errors";
import { formatMicrons } from "../../scenario/units";
import { type Band, DataError, formatBand, type OpticalData } from "../import/data";

export interface Sample {
  /** In µm. */
  wavelength: number;
  epsilon: Complex;
}

export interface Samples {
  /** The data in the band, and its two ends, by ascending wavelength. The error is measured on these. */
  measured: Sample[];
  /** Interpolated across wide gaps. They only keep the model from wandering between the data. */
  between: Sample[];
}

export const NEGATIVE_LOSS = ["flip", "zero"] as const;
/** `flip` is for data written as n − ik, and `zero` for noise round 0. */
export type NegativeLoss = (typeof NEGATIVE_LOSS)[number];

const FORMULA_SAMPLES = 100;
const FEWEST_SAMPLES = 40;
/** A band's ends may be typed with fewer digits than the data's. */
const SLACK = 1.001;

export const spreadOver = ([shortest, longest]: Band, count: number): number[] =>
  Array.from({ length: count }, (_, i) => shortest * (longest / shortest) ** (i / (count - 1)));

export function sampleData(data: OpticalData, band: Band, negativeLoss?: NegativeLoss): Samples {
  if (band[0] * SLACK < data.band[0] || band[1] > data.band[1] * SLACK) {
    throw new DataError(
      `The data cover ${formatBand(data.band)}, and the band asked for is ${formatBand(band)}. A fit is not valid outside its data.`,
      ["wavelengths"],
    );
  }
  const sampleAt = (wavelength: number): Sample => {
    const { re, im } = data.permittivity(wavelength);
    if (!(abs(complex(re, im)) > 0 && abs(complex(re, im)) < 1e15))
      throw new InputError(
        `The data give no usable ε at ${formatMicrons(wavelength)}. Check the values there.`,
      );
    if (im >= 0) return { wavelength, epsilon: complex(re, im) };
    if (negativeLoss) return { wavelength, epsilon: complex(re, negativeLoss === "flip" ? -im : 0) };
    throw new DataError(
      `The loss is negative at ${formatMicrons(wavelength)}, which is gain, and would grow without limit. ` +
        "Data written as n − ik need the sign flipped, and noise round 0 can be set to 0.",
      ["negative-loss"],
    );
  };

  const inside = data.knots.filter((knot) => knot > band[0] && knot < band[1]);
  const dense = data.isFormula ? spreadOver(band, FORMULA_SAMPLES).slice(1, -1) : [];
  const wavelengths = [...new Set([...band, ...inside, ...dense])].sort((a, b) => a - b);
  const widestGap = Math.log(band[1] / band[0]) / FEWEST_SAMPLES;
  const between = wavelengths.slice(1).flatMap((end, i) => {
    const pieces = Math.ceil(Math.log(end / wavelengths[i]) / widestGap);
    return spreadOver([wavelengths[i], end], pieces + 1).slice(1, -1);
  });
  return { measured: wavelengths.map(sampleAt), between: between.map(sampleAt) };
}
