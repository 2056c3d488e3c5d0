/** From the importer's fields to samples, or to the question that stands in the way. */
import { type NegativeLoss, sampleData, type Samples } from "../../materials/fit/samples";
import { readOpticalData } from "../../materials/import";
import { type Band, DataError, type OpticalData, type Question } from "../../materials/import/data";
import type { TableHints } from "../../materials/import/table";
import { roundTo } from "../../numerics/scalar";
import { isInputError } from "../../scenario/errors";

export interface Answers extends TableHints {
  negativeLoss?: NegativeLoss;
  /** As typed, in µm. Without it, a band is chosen to suit the scene. */
  band?: [string, string];
}

export interface Reading {
  data?: OpticalData;
  band?: Band;
  samples?: Samples;
  problem?: string;
  questions: readonly Question[];
}

export const typedNumber = (text: string): number => Number(text.replace(",", "."));

/** A narrow table whole. Of a wide one, which would take many poles, the part round the scene's wavelengths. */
function suitableBand({ band }: OpticalData, used: Band | undefined): Band {
  if (band[1] < 3 * band[0]) return band;
  const wanted = used && used[1] > band[0] && used[0] < band[1] ? used : [band[0], band[0]];
  const middle = Math.sqrt(wanted[0] * wanted[1]);
  const shortest = Math.max(band[0], roundTo(Math.min(wanted[0] * 0.95, middle / 1.5), 2));
  return [shortest, Math.min(band[1], roundTo(Math.max(wanted[1] * 1.05, 2.25 * shortest), 2))];
}

export function read(text: string, answers: Answers, used: Band | undefined): Reading {
  const reading: Reading = { questions: [] };
  if (text.trim() === "") return reading;
  try {
    const data = (reading.data = readOpticalData(text, answers));
    const [shortest, longest] = answers.band?.map(typedNumber) ?? suitableBand(data, used);
    if (!(shortest > 0 && longest >= shortest))
      throw new DataError("The band needs two positive wavelengths, the shorter first.", ["wavelengths"]);
    reading.band = [shortest, longest];
    return { ...reading, samples: sampleData(data, reading.band, answers.negativeLoss) };
  } catch (error) {
    if (!isInputError(error)) throw error;
    return {
      ...reading,
      problem: error.message,
      questions: error instanceof DataError ? error.questions : [],
    };
  }
}
