import type { CvCurve } from './varactor.js';

/** A bundled diode, with where its figures come from. */
export interface BundledDiode {
  readonly name: string;
  readonly curve: CvCurve;
  /** Null where no trustworthy figure is known: a design must then state it. */
  readonly resistanceOhm: number | null;
  readonly inductanceH: number | null;
  readonly ratedV: number;
  /** `assumed`: the vendor's rating is not known, and `ratedV` is a cautious stand-in. */
  readonly rating: 'vendor' | 'assumed';
  /** `vendor`: its own document. `copy`: a third party's copy that names the document. `untraced`: neither. */
  readonly trust: 'vendor' | 'copy' | 'untraced';
  readonly source: string;
  readonly caution: string;
}

function tableInPicofarads(biasV: readonly number[], picofarads: readonly number[]): CvCurve {
  return { kind: 'table', biasV, capacitanceF: picofarads.map((value) => Number(`${value}e-12`)) };
}

/** The abrupt-junction family SMV1405 to SMV1430: one part for each package, with that package's LS. */
function smv14(
  die: string,
  resistanceOhm: number,
  packages: Record<string, number>,
  picofarads: number[],
): BundledDiode[] {
  return Object.entries(packages).map(([code, inductanceH]) => ({
    name: `${die}-${code}`,
    curve: tableInPicofarads([0, 0.5, 1, 1.5, 2, 2.5, 3, 4, 5, 10, 20, 30], picofarads),
    resistanceOhm,
    inductanceH,
    ratedV: 30,
    rating: 'vendor',
    trust: 'vendor',
    source: 'Skyworks datasheet 200068W',
    caution: `Parts differ by ±${die === 'SMV1430' ? 21 : 10}%. The table includes about 0.13 pF of a SOT-23 case.`,
  }));
}

const SMV20_BIAS_V = [0, 0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20];
const SMV20_SOURCE = 'Skyworks 200074Q and 200315C, as copied in github.com/wavelabnu/floquet-line-design';

export const PARTS: readonly BundledDiode[] = [
  {
    name: 'SMV1231-079',
    curve: tableInPicofarads(
      [0, 0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 4.5, 5, 5.5, 6, 6.5, 7, 7.5, 8, 9, 10, 11, 12, 13, 14, 15],
      [
        2.35, 1.87, 1.58, 1.4, 1.22, 1.09, 0.97, 0.882, 0.794, 0.732, 0.683, 0.648, 0.613, 0.59, 0.567, 0.551, 0.534,
        0.512, 0.497, 0.492, 0.487, 0.48, 0.472, 0.466,
      ],
    ),
    resistanceOhm: 2.5,
    inductanceH: 0.7e-9,
    ratedV: 15,
    rating: 'vendor',
    trust: 'copy',
    source: 'Skyworks datasheet 200058AB, as copied in github.com/JerryWiltz/nP',
    caution: "The table and the vendor's SPICE model agree to 2.5%.",
  },
  {
    name: 'SMV1233-079',
    curve: { kind: 'junction', cjoF: 4.21e-12, vjV: 11.87, m: 6.43, cpF: 0.81e-12 },
    resistanceOhm: 1.2,
    inductanceH: 0.7e-9,
    ratedV: 15,
    rating: 'vendor',
    trust: 'untraced',
    source: 'SPICE values in github.com/wavelabnu/floquet-line-design; rating from Skyworks 200058H',
    caution: 'The model has not been checked against a table.',
  },
  ...smv14(
    'SMV1405',
    0.8,
    { '040': 0.45e-9, '079': 0.7e-9 },
    [2.67, 2.12, 1.84, 1.7, 1.55, 1.44, 1.34, 1.25, 1.17, 0.95, 0.77, 0.63],
  ),
  ...smv14('SMV1408', 0.6, { '040': 0.45e-9 }, [4.08, 3.36, 2.94, 2.6, 2.38, 2.24, 2.08, 1.88, 1.72, 1.28, 1.01, 0.95]),
  ...smv14(
    'SMV1413',
    0.35,
    { '001': 1.5e-9, '079': 0.7e-9 },
    [9.24, 7.39, 6.37, 5.71, 5.22, 4.85, 4.55, 4.1, 3.77, 2.85, 2.12, 1.77],
  ),
  ...smv14('SMV1430', 3.15, { '040': 0.45e-9 }, [1.24, 1.01, 0.88, 0.8, 0.74, 0.68, 0.65, 0.6, 0.56, 0.44, 0.35, 0.31]),
  {
    name: 'SMV2019-079',
    curve: tableInPicofarads(
      SMV20_BIAS_V,
      [
        2.22, 1.77, 1.51, 1.33, 1.2, 1.08, 0.98, 0.89, 0.81, 0.66, 0.55, 0.48, 0.44, 0.4, 0.38, 0.37, 0.35, 0.34, 0.33,
        0.32, 0.32, 0.31, 0.31, 0.3, 0.3,
      ],
    ),
    resistanceOhm: 4.8,
    inductanceH: 0.7e-9,
    ratedV: 22,
    rating: 'vendor',
    trust: 'copy',
    source: SMV20_SOURCE,
    caution: "Rounding leaves flat steps above 15 V. The vendor's SPICE model is 24% under this table at 20 V.",
  },
  {
    name: 'SMV2020-079',
    curve: tableInPicofarads(
      SMV20_BIAS_V,
      [
        3.2, 2.59, 2.25, 2.01, 1.83, 1.68, 1.56, 1.46, 1.36, 1.19, 1.03, 0.88, 0.75, 0.64, 0.57, 0.52, 0.48, 0.45, 0.43,
        0.41, 0.39, 0.38, 0.37, 0.36, 0.35,
      ],
    ),
    resistanceOhm: 2.5,
    inductanceH: 0.7e-9,
    ratedV: 22,
    rating: 'vendor',
    trust: 'copy',
    source: SMV20_SOURCE,
    caution: "The rating is the bare chip's. The vendor's SPICE model is 24% under this table at 20 V.",
  },
  {
    name: 'SMV2201',
    curve: { kind: 'junction', cjoF: 2.097e-12, vjV: 2.984, m: 1.199, cpF: 0.075e-12, maxV: 20 },
    resistanceOhm: null,
    inductanceH: null,
    ratedV: 22,
    rating: 'vendor',
    trust: 'untraced',
    source: 'SPICE values from a public MATLAB script; rating from Skyworks 201953A',
    caution: 'The model has not been checked against a table.',
  },
  {
    name: 'MAVR-011020-1411',
    curve: { kind: 'junction', cjoF: 0.233e-12, vjV: 2.4, m: 1, cpF: 0 },
    resistanceOhm: 13.2,
    inductanceH: 0,
    ratedV: 15,
    rating: 'assumed',
    trust: 'untraced',
    source: "A third party's SPICE card, less the CP that it borrows from a larger diode",
    caution: "Check MACOM's datasheet before building. The card breaks down at 20 V; another source has RS = 5.5 Ω.",
  },
  {
    name: 'MAVR-000120-1411',
    curve: { kind: 'junction', cjoF: 1.09e-12, vjV: 4.445, m: 2.256, cpF: 0.1394e-12 },
    resistanceOhm: null,
    inductanceH: null,
    ratedV: 12,
    rating: 'assumed',
    trust: 'untraced',
    source: 'SPICE values from a public MATLAB script',
    caution: "At 10 V the model gives 0.216 pF, outside the 0.14 to 0.20 pF quoted from MACOM's datasheet.",
  },
  {
    name: 'BB857',
    curve: { kind: 'junction', cjoF: 9.997e-12, vjV: 3.334, m: 1.508, cpF: 0.179e-12, minV: 1, maxV: 28 },
    resistanceOhm: 1.5,
    inductanceH: 0.6e-9,
    ratedV: 30,
    rating: 'vendor',
    trust: 'vendor',
    source: "Infineon's SPICE library for the junction; its datasheet of 2011-06-15 for RS, LS and the rating",
    caution: "CP is raised here from 0.09 pF to meet the datasheet's 0.52 pF at 28 V; 1 V and 25 V are then 5% high.",
  },
  {
    name: 'BB833',
    curve: { kind: 'junction', cjoF: 14.79e-12, vjV: 2.594, m: 1.464, cpF: 0.11e-12, minV: 1 },
    resistanceOhm: null,
    inductanceH: 1.77e-9,
    ratedV: 28,
    rating: 'assumed',
    trust: 'vendor',
    source: "Infineon's SPICE library",
    caution:
      "Three cards give 0.51 to 0.74 pF at 28 V. This one's RS is left out: the BB857's is a seventh of its datasheet's.",
  },
];
