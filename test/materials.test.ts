/** The library, the importers and the fit. */
import { describe, expect, test } from "vitest";
import { prepare } from "../src/engine/plan";
import { cylinderWidths } from "../src/exact/cylinder";
import { indexOf, permittivityOf } from "../src/materials/dispersion";
import { fitMaterial } from "../src/materials/fit";
import { sampleData, spreadOver } from "../src/materials/fit/samples";
import { decodeData, readOpticalData } from "../src/materials/import";
import { LIBRARY, libraryMaterial } from "../src/scenario/library";
import { rescaleMaterial } from "../src/scenario/rescale";
import { describeGain } from "../src/scenario/rules";
import { phasefront, saved } from "./support/cli";
import { pulse, rod, scene, solve, square } from "./support/scenes";

const gap = (a, b) => Math.hypot(a.re - b.re, a.im - b.im) / Math.hypot(b.re, b.im);
const squared = (n, k) => ({ re: n * n - k * k, im: 2 * n * k });

function fit(text, band, hints, tolerance) {
  const data = readOpticalData(text, hints);
  return fitMaterial(sampleData(data, band ?? data.band), tolerance);
}

function expectPassive(material) {
  expect(describeGain(material)).toBeUndefined();
  const losses = spreadOver([1e-4, 1e4], 5000).map((frequency) => permittivityOf(material, frequency).im);
  expect(Math.min(...losses)).toBeGreaterThanOrEqual(0);
}

describe("the library", () => {
  test("has 20 or more passive materials, each with its source, band and error", () => {
    expect(LIBRARY.length).toBeGreaterThanOrEqual(20);
    for (const { id, source, maxError } of LIBRARY) {
      expect(source).toMatch(/\d{4}/);
      expect(maxError).toBeLessThan(0.05);
      expectPassive(scene({ materials: { m: libraryMaterial(id, "um") } }).materials.m);
    }
  });

  test.each([
    ["gold", 0.5209, 0.62, 2.081],
    ["gold", 0.984, 0.22, 6.35],
    ["silver", 0.5486, 0.06, 3.586],
    ["copper", 0.6168, 0.3, 3.205],
    ["titanium", 0.704, 2.86, 3.96],
    ["bk7", 0.58756, 1.5168, 0],
    ["sf11", 0.58756, 1.78472, 0],
    ["water", 0.55, 1.333, 0],
  ])("%s has its source's value at %d µm, in any unit", (id, wavelength, n, k) => {
    const material = libraryMaterial(id, "nm");
    const error = gap(permittivityOf(material, 1e-3 / wavelength), squared(n, k));
    expect(error).toBeLessThan(material.origin.maxError + 1e-5);
  });

  const wire = (parts) => ({
    unit: "nm",
    physics: "te",
    domain: square(60),
    materials: { gold: libraryMaterial("gold", "nm") },
    objects: [rod("gold", [1.3, 0.7], 40)],
    sources: [{ kind: "plane", waveform: pulse(0.002, 0.0014) }],
    ...parts,
  });

  test("an 80 nm gold wire matches the series within 3% at every visible wavelength", async () => {
    const frequencies = spreadOver([380, 750], 24).map((wavelength) => 1 / wavelength);
    const parts = wire({
      monitors: [{ id: "s", kind: "scattering", frequencies }],
      solver: { resolution: 0.4 },
    });
    const { monitors, warnings } = await solve(parts);
    expect(warnings).toEqual([]);
    frequencies.forEach((frequency, i) => {
      const exact = cylinderWidths(
        { polarization: "te", shells: [{ radius: 40, medium: parts.materials.gold }] },
        frequency,
      );
      for (const key of ["scattering", "absorption"])
        expect(Math.abs(monitors.s[key][i] / exact[key] - 1)).toBeLessThan(0.03);
    });
  });

  test("a silver wire's weak absorption has no false lines, or else the run says so", async () => {
    const frequencies = spreadOver([400, 700], 40).map((wavelength) => 1 / wavelength);
    const silver = libraryMaterial("silver", "nm");
    const partsAt = (resolution) =>
      wire({
        materials: { silver },
        objects: [rod("silver", [0.7, 0.3], 40)],
        monitors: [{ id: "s", kind: "scattering", frequencies }],
        solver: { resolution },
      });
    const { monitors, warnings } = await solve(partsAt(1 / 3));
    expect(warnings).toEqual([]);
    frequencies.forEach((frequency, i) => {
      const exact = cylinderWidths(
        { polarization: "te", shells: [{ radius: 40, medium: silver }] },
        frequency,
      );
      expect(Math.abs(monitors.s.absorption[i] / exact.absorption - 1)).toBeLessThan(0.03);
    });
    expect((await prepare(scene(partsAt(1 / 6)))).warnings).toMatchObject([
      { message: expect.stringContaining("false lines"), fix: { resolution: expect.closeTo(0.5, 1) } },
    ]);
  });

  test("a run warns outside the band, in another unit, and under the skin depth", async () => {
    const warningsOf = async (parts) =>
      (await prepare(scene(wire({ solver: { resolution: 0.2 }, ...parts })))).warnings
        .map(({ message }) => message)
        .join(" ");
    expect(await warningsOf({ sources: [{ kind: "plane", waveform: pulse(0.004, 0.001) }] })).toMatch(
      /"gold" is valid from 350 nm to 1.6 µm/,
    );
    expect(await warningsOf({ unit: "um" })).toMatch(/fitted for lengths in nm/);
    expect(await warningsOf({ solver: { resolution: 0.05 } })).toMatch(/skin depth/);
  });
});

describe("tables", () => {
  const plain = "Wavelength (nm),n,k\n500,1.5,0.25\n600,1.25,0.5\n";
  const utf16 = (text) => Buffer.from(text, "utf16le");

  test.each([
    ["stacked blocks", "wl,n\n0.5,1.5\n0.6,1.25\n\nwl,k\n0.5,0.25\n0.6,0.5\n"],
    [
      "the site's text form",
      '"Wavelength, µm"\tn\n0.5\t1.5\n0.6\t1.25\n"Wavelength, µm"\tk\n0.5\t0.25\n0.6\t0.5',
    ],
    ["an unquoted unit", "Wavelength, µm,n,k\n0.5,1.5,0.25\n0.6,1.25,0.5"],
    ["semicolons and decimal commas", "sep=;\r\nλ [µm];n;k\r\n0,6;1,25;0,5\r\n;;\r\n0,5;1,5;2,5E-01\r\n"],
    ["quoted decimal commas", 'nm,n,k\n500,"1,5","0,25"\n600,"1,25","0,5"'],
    ["spaces and decimal commas", "lambda (nm) n k\n 500  1,5  0,25\n 600  1,25  0,5"],
    [
      "a title and blank rows",
      "Sample 3, n and k at 300 K,,\n\nwavelength_nm,n,k\n\n500,1.5,0.25\n,,\n600,1.25,0.5\nEnd",
    ],
    ["a title that starts with a number", "2024 run\nnm\tn\tk\n500\t1.5\t0.25\n600\t1.25\t0.5"],
    [
      "a row of units",
      "Wavelength\tRefractive index\tExtinction coefficient\nnm\t-\t-\n500\t1.5\t0.25\n600\t1.25\t0.5",
    ],
    ["a commented heading", "# wl(um) n k\n0.5 1.5 0.25\n# half way\n0.6 1.25 0.5"],
    ["columns side by side", "nm,n,nm,k\n500,1.5,500,0.25\n550,1.375,600,0.5\n600,1.25,,"],
    ["columns in another order", "k,n,Wavelength (nm)\n0.25,1.5,500\n0.5,1.25,600"],
    ["an empty first column", ";nm;n;k\n;500;1,5;0,25\n;600;1,25;0,5"],
    ["ε against eV", "Energy (eV),ε′,ε″\n2.479683968,2.1875,0.75\n2.066403307,1.3125,1.25"],
    ["ε against THz", "f_THz\tRe(eps)\tIm(eps)\r599.584916\t2.1875\t0.75\r499.654097\t1.3125\t1.25"],
    ["ε1 and ε2", "nm,eps1,eps2\n500,2.1875,0.75\n600,1.3125,1.25"],
    ["a UTF-8 mark", `\uFEFF${plain}`],
    ["UTF-16", utf16(`\uFEFF${plain}`)],
    ["UTF-16 with no mark", utf16(plain)],
    ["big-endian UTF-16", utf16(`\uFEFF${plain}`).swap16()],
    ["Windows-1252", Buffer.from("µm;n;k\n0,5;1,5;0,25\n0,6;1,25;0,5", "latin1")],
  ])("are read with %s", (_, contents) => {
    const data = readOpticalData(decodeData(Buffer.from(contents)));
    expect(data.band[0]).toBeCloseTo(0.5, 7);
    expect(data.band[1]).toBeCloseTo(0.6, 7);
    expect(gap(data.permittivity(0.5), squared(1.5, 0.25))).toBeLessThan(1e-7);
    expect(gap(data.permittivity(0.6), squared(1.25, 0.5))).toBeLessThan(1e-7);
  });

  test.each([
    ["wavelength,n,k\n1.5,1,1\n2,1,1", /nm, µm, eV or THz/, ["unit"]],
    ["wl,n\n500,1.5\n600,1.4", /names no unit/, ["unit"]],
    ["500 1 1\n600 1 1", /n and k, or ε′ and ε″/, ["unit", "columns"]],
    ["nm,n,k\n500,1,-1\n600,1,1", /gain/, ["negative-loss"]],
    ["nm,n\n550,1.5\n600,1.4", /cover 550 nm to 600 nm/, ["wavelengths"]],
    ["nm,k\n500,1\n600,1", /only the loss/, []],
    ["nm,n\n500,1.5\n550,1.4x\n600,1.4", /Line 3 holds "1.4x"/, undefined],
    ["nm,n\n0,1.5\n600,1.4", /Line 2 needs a wavelength/, undefined],
    ["", /no table/, undefined],
    ["DATA:\n  - type: formula 12", /"formula 1" to "formula 9"/, undefined],
    ["DATA: [", /YAML is broken/, undefined],
  ])("nothing is guessed in %j", (text, message, questions) => {
    let caught;
    try {
      fit(text, [0.5, 0.6]);
    } catch (error) {
      caught = error;
    }
    expect(caught.message).toMatch(message);
    expect([caught.name, caught.questions]).toEqual(["InputError", questions]);
  });

  test("hints stand in for headings", () => {
    const data = readOpticalData("500 1.5 0.25\n600 1.25 0.5", { unit: "nm", columns: ["n", "k"] });
    expect(data.permittivity(0.5)).toEqual(squared(1.5, 0.25));
  });
});

describe("database pages", () => {
  // At λ = 2, worked by hand from the formulas' definitions.
  test.each([
    [1, "0.5 3 1", 5.5],
    [2, "0.5 1 2 1 3", 7.5],
    [3, "2 1 2 4 -2", 7],
    [4, "1 1 2 3 1 3 0 1 5 2 1", 10],
    [5, "1 2 -2", 2.25],
    [6, "0.5 1 2.25", 4],
    [7, "1 3.972 15.776784 0.25 0.0625 0.015625", 36],
    [8, "0.05 0.1 2 0.0625", 4],
    [9, "1 2 2 6 1 2", 4],
  ])("formula %i", (number, coefficients, epsilon) => {
    const page = `DATA:\n  - type: formula ${number}\n    wavelength_range: 1.9 2.1\n    coefficients: ${coefficients}`;
    expect(readOpticalData(page).permittivity(2).re).toBeCloseTo(epsilon, 10);
  });

  test("separate tables of n and k are paired over the band that both cover", () => {
    const table = (kind, rows) =>
      `  - type: tabulated ${kind}\n    data: |\n        ${rows.join("\n        ")}\n`;
    const data = readOpticalData(
      `REFERENCES: "<i>A</i> b"\nDATA:\n${table("n", ["1 2", "3 4"])}${table("k", ["2 1", "4 3"])}`,
    );
    expect([data.band, data.source, data.permittivity(2.5)]).toEqual([[2, 3], "A b", squared(3.5, 1.5)]);
  });
});

describe("the fit", () => {
  const truth = {
    epsilon: 3,
    poles: [
      { kind: "drude", plasma: 7, damping: 0.06 },
      { kind: "lorentz", strength: 1.1, frequency: 2.1, damping: 0.4 },
    ],
  };
  const tableIn = (unit, axis) =>
    `${unit},n,k\n${spreadOver([0.4, 1], 50)
      .map((λ) => [axis(λ), ...Object.values(indexOf(truth, 1 / λ))])
      .join("\n")}`;

  test.each([
    ["nm", (λ) => 1000 * λ],
    ["µm", (λ) => λ],
    ["eV", (λ) => 1.239841984 / λ],
    ["THz", (λ) => 299.792458 / λ],
  ])("finds the same two poles in data against %s", (unit, axis) => {
    const { material } = fit(tableIn(unit, axis), [0.4, 1], {}, 1e-4);
    expect(material.poles).toHaveLength(2);
    expectPassive(material);
    for (const λ of [0.35, 0.47, 0.8, 1.5])
      expect(gap(permittivityOf(material, 1 / λ), permittivityOf(truth, 1 / λ))).toBeLessThan(2e-3);
  });

  test("of three values that no causal material has is passive, and owns up to its error", () => {
    const { material, maxError } = fit("nm,n\n275,2.72\n260,2.68\n255,2.53");
    expectPassive(material);
    const errors = [
      [0.275, 2.72],
      [0.26, 2.68],
      [0.255, 2.53],
    ].map(([λ, n]) => gap(permittivityOf(material, 1 / λ), squared(n, 0)));
    expect(maxError).toBeCloseTo(Math.max(...errors), 9);
    expect(maxError).toBeLessThan(0.06);
  });

  test("of a constant index has no poles", () => {
    expect(fit("nm,n\n400,1.5\n800,1.5").material).toEqual({ epsilon: 2.25, mu: 1, conductivity: 0 });
  });

  test.each([
    ["0.6 S/m", "GHz,eps,sigma (S/m)\n9,4,0.6\n11,4,0.6", 0.6 / (2 * Math.PI * 1e10 * 8.8541878e-12)],
    ["a loss tangent", "GHz,eps,tan δ\n9.9,4,0.02\n10.1,4,0.02", 0.08],
  ])("of %s decays as theory gives it", async (_, table, loss) => {
    const frequency = 10 / 299.792458; // 10 GHz, in cycles per mm/c
    const phasor = (id, x) => ({ id, kind: "phasor", at: [x], frequencies: [frequency] });
    const { monitors } = await solve({
      unit: "mm",
      domain: { min: [0], max: [60] },
      materials: { lossy: rescaleMaterial(fit(table).material, "um", "mm") },
      background: "lossy",
      sources: [{ kind: "point", at: [5], waveform: pulse(frequency, frequency) }],
      monitors: [phasor("near", 10), phasor("far", 50)],
      solver: { resolution: 8 },
    });
    const [near, far] = [monitors.near, monitors.far].map(({ re, im }) => Math.hypot(re[0], im[0]));
    const theory = 2 * Math.PI * frequency * Math.sqrt((Math.hypot(4, loss) - 4) / 2);
    expect(Math.log(near / far) / 40 / theory).toBeCloseTo(1, 2);
  });
});

describe("the material command", () => {
  test("prints a model that a scene takes as it is", () => {
    const file = saved("glass.csv", "nm;n\n500;1,52\n700;1,51\n1000;1,505");
    const { status, stdout } = phasefront("material", file, "--wavelengths", "0.5,1", "--json");
    const { material, maxError } = JSON.parse(stdout);
    expect(status).toBe(0);
    expect(
      gap(permittivityOf(scene({ materials: { material } }).materials.material, 1 / 0.7), squared(1.51, 0)),
    ).toBeLessThanOrEqual(maxError);
    expect(maxError).toBeLessThan(2e-3);
  });

  test.each([
    ["x,n\n1,1.5\n2,1.4", [], /--unit/],
    ["nm,n\n500,1.5\n600,1.4", ["--wavelengths", "0.4,0.6"], /--wavelengths, in µm, within 0.5,0.6/],
    ["nm,n,k\n500,1.5,-1\n600,1.4,-1", [], /gain[^]*--negative-loss flip/],
  ])("offers the fix for %j", (text, options, fix) => {
    const { status, stderr, stdout } = phasefront("material", saved("bad.csv", text), ...options);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(fix);
  });
});

describe("untidy tables", () => {
  const rows = (...lines) => lines.join("\n");

  test.each([
    ["commas between thousands", rows("nm,n,k", "900,1.5,0.25", '"1,200",1.452,0.5')],
    ["points between thousands", rows("nm;n;k", "900;1,5;0,25", "1.200;1,452;0,5")],
    ["spaces between thousands", rows("nm;n;k", "900;1,5;0,25", "1\u202F200;1,452;0,5")],
    ["three decimals after a comma", rows("um;n;k", "0,900;1,500;0,250", "1,200;1,452;0,500")],
    ["full-width digits", rows("nm,n,k", "９００,1.5,0.25", "1200,1.452,0.5")],
    ["a column of labels", rows("sample,nm,n,k", "film A,900,1.5,0.25", "film A,1200,1.452,0.5")],
    ["remarks", rows("nm,n,k,remark", "900,1.5,0.25,noisy", "1200,1.452,0.5")],
    ["a title that holds numbers", rows("Run 7 of 2019", "nm n k", "900 1.5 0.25", "1200 1.452 0.5")],
    [
      "YAML with old Mac line ends",
      "DATA:\r  - type: tabulated nk\r    data: |\r      0.9 1.5 0.25\r      1.2 1.452 0.5",
    ],
  ])("%s", (_, text) => {
    const data = readOpticalData(text);
    expect(data.knots).toEqual([0.9, 1.2]);
    expect(data.permittivity(1.2).re).toBeCloseTo(1.452 ** 2 - 0.25, 12);
  });

  test.each([
    ["#DIV/0!,1.5,0.25", "#DIV/0!"],
    ["about 900,1.5,0.25", "about 900"],
    ["900,inf,0.25", "inf"],
    ["900,1.5,(0.25)", "(0.25)"],
  ])("a spoilt first row is not taken for a title: %s", (row, word) => {
    expect(() => readOpticalData(rows("nm,n,k", row, "1200,1.452,0.5"))).toThrow(`Line 2 holds "${word}"`);
  });
});
