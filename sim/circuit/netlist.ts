import { over, times } from '../base/complex.js';
import { InputError, quote } from '../base/input-error.js';
import { type CellParts, circuitOf, partsOf, requireParts, seenBy } from '../cell/parts.js';
import type { Circuit } from '../model/circuit.js';
import type { Design } from '../model/design.js';
import type { Polarisation } from '../model/group.js';
import { hasAirSubstrate, slabsOf } from '../model/media.js';
import type { Rlc, Tuning } from '../model/tuning-state.js';
import { type Band, SWEEP_POINTS } from '../scan/band.js';
import { type Direction, RADIANS_PER_DEGREE } from '../scan/direction.js';
import {
  groundDepthDeg,
  type ModeLine,
  type ModeName,
  modeLines,
  radiansPerHz,
  type Sheet,
  sheetsOf,
} from './floquet.js';

const FORMAT_VERSION = 1;
/** Across each capacitor, because SPICE needs a DC path from every node. */
const BLEED_OHM = 1e12;
/** A lossy line is cut into steps no longer than this at the top of the sweep. */
const LOSSY_STEP_DEG = 2;
const MOST_LOSSY_STEPS = 3600;

/** The sweep that a SPICE netlist runs, and the polarisation that it models. */
export interface NetlistOptions {
  /** Default: the design's. */
  readonly band?: Band;
  readonly points?: number;
  readonly polarisation?: Polarisation;
}

/**
 * One half cell at one direction and tuning, as a SPICE subcircuit of standard elements, and a test bench in which
 * ngspice prints impedance, VSWR and efficiency.
 */
export function spiceNetlist(
  design: Design,
  direction: Direction,
  tuning: Tuning,
  options: NetlistOptions = {},
): string {
  const { band = design.band, points = SWEEP_POINTS, polarisation = 'x' } = options;
  const circuit = circuitOf(design);
  const parts = partsOf(design, tuning, polarisation);
  const { thetaDeg, phiDeg } = seenBy(polarisation, direction);
  const groundDeg = groundDepthDeg(circuit, parts.ground);
  const sheets = sheetsOf(circuit).filter((sheet) => sheet.element === 'coupling' || sheet.depthDeg < groundDeg);
  requireParts(
    parts,
    sheets.map((sheet) => sheet.element),
  );
  const stack = { circuit, thetaDeg, groundDeg, sheets };
  return [
    `* tcda-controller half cell, formatVersion ${FORMAT_VERSION}`,
    `* Design ${inComment(design.name)}, ${polarisation} polarisation`,
    `* Valid at theta ${direction.thetaDeg} deg, phi ${direction.phiDeg} deg only`,
    ...design.groups
      .filter((group) => group.polarisation === polarisation)
      .map(({ name }) => `* Group ${inComment(name)} at ${tuning[name].diodeV.toFixed(4)} V`),
    '',
    '.subckt halfcell feed tm_out te_out',
    ...balunCards(circuit, parts),
    ...sheets.flatMap((sheet) => sheetCards(stack, sheet, parts[sheet.element], phiDeg)),
    ...modeCards(stack, 'TM', band.highHz),
    ...modeCards(stack, 'TE', band.highHz),
    '.ends halfcell',
    '',
    ...benchCards(stack, band, band.lowHz === band.highHz ? 1 : points),
    '.end',
    '',
  ].join('\n');
}

/** What stands above the ground plane, at one θ. */
interface Stack {
  readonly circuit: Circuit;
  readonly thetaDeg: number;
  readonly groundDeg: number;
  readonly sheets: readonly Sheet[];
}

/** A user's text on one line of plain ASCII, so that it cannot become a card. */
function inComment(text: string): string {
  return quote(text).replace(/[^ -~]/g, '?');
}

/** Twelve digits, never with a letter that SPICE could take for a prefix. */
function spiceNumber(value: number): string {
  return String(Number(value.toPrecision(12)));
}

function card(start: string, value: number): string {
  return `${start} ${spiceNumber(value)}`;
}

/** @param nodes Both terminals of one end, then both of the other. */
function lineCard(circuit: Circuit, name: string, nodes: string, ohm: number, lengthDeg: number): string {
  return `T${name} ${nodes} Z0=${spiceNumber(ohm)} TD=${spiceNumber(lengthDeg / 360 / circuit.referenceHz)}`;
}

/** A series R, L, C. Zeros are left out, since ngspice would put a milliohm in their place. */
function rlcCards(name: string, from: string, to: string, { resistanceOhm, inductanceH, capacitanceF }: Rlc): string[] {
  const afterR = resistanceOhm > 0 ? `${name}_r` : from;
  const afterL = inductanceH > 0 ? `${name}_l` : afterR;
  return [
    ...(resistanceOhm > 0 ? [card(`R${name} ${from} ${afterR}`, resistanceOhm)] : []),
    ...(inductanceH > 0 ? [card(`L${name} ${afterR} ${afterL}`, inductanceH)] : []),
    card(`C${name} ${afterL} ${to}`, capacitanceF),
    `R${name}_dc ${afterL} ${to} ${BLEED_OHM.toExponential()}`,
  ];
}

function balunCards(circuit: Circuit, { stub }: CellParts): string[] {
  const { balun } = circuit;
  if (!balun) return [];
  return [
    '* Marchand balun: an open stub in series, a shorted stub in shunt',
    lineCard(circuit, 'open', 'feed dipole open_end 0', balun.openOhm, balun.openDeg),
    `Ropen_dc open_end 0 ${BLEED_OHM.toExponential()}`,
    lineCard(circuit, 'short', 'dipole 0 0 0', balun.shortOhm, balun.shortDeg),
    ...(stub ? rlcCards('stub', balun.loadedStub === 'short' ? 'dipole' : 'open_end', '0', stub) : []),
  ];
}

/** A mode's node at a sheet. Sheets at one depth share it; with no slab, the dipoles' is the output. */
function planeNode({ circuit, sheets }: Stack, mode: string, depthDeg: number): string {
  if (depthDeg === 0 && slabsOf(circuit).every((slab) => slab.thicknessDeg === 0)) return `${mode}_out`;
  return `${mode}_${sheets.findIndex((sheet) => sheet.depthDeg === depthDeg)}`;
}

/** The sheet's loop passes through two ideal transformers: cos φ to the TM line and sin φ to the TE line. */
function sheetCards(stack: Stack, { element, depthDeg, wireH }: Sheet, part: Rlc, phiDeg: number): string[] {
  const driven = stack.circuit.balun ? 'dipole' : 'feed';
  const [tm, te] = [planeNode(stack, 'tm', depthDeg), planeNode(stack, 'te', depthDeg)];
  const [cos, sin] = [Math.cos(phiDeg * RADIANS_PER_DEGREE), Math.sin(phiDeg * RADIANS_PER_DEGREE)];
  const afterPart = wireH > 0 ? `${element}_w` : `${element}_i`;
  return [
    `* ${element}: its part, its wire, and transformers to the two modes`,
    ...rlcCards(element, element === 'coupling' ? driven : '0', afterPart, part),
    ...(wireH > 0 ? [card(`L${element}_wire ${afterPart} ${element}_i`, wireH)] : []),
    `V${element} ${element}_i ${element}_tm 0`,
    card(`E${element}_tm ${element}_tm ${element}_te ${tm} 0`, cos),
    card(`E${element}_te ${element}_te 0 ${te} 0`, sin),
    card(`F${element}_tm 0 ${tm} V${element}`, cos),
    card(`F${element}_te 0 ${te} V${element}`, sin),
  ];
}

/**
 * A medium between two nodes. SPICE has no line with a constant loss tangent, so a lossy one is a chain of lossless
 * steps, each with a resistance and a conductance at its middle that rise with ngspice's `hertz`.
 */
function mediumCards(
  circuit: Circuit,
  name: string,
  [from, to]: readonly string[],
  { ohm, factor, lengthDeg }: ModeLine & { readonly lengthDeg: number },
  highHz: number,
): string[] {
  // For each radian of broadside length, the series impedance is j·series and the shunt admittance j·shunt.
  const [series, shunt] = [times(factor, ohm), over(factor, ohm)];
  const [losslessOhm, losslessDeg] = [Math.sqrt(series.re / shunt.re), lengthDeg * Math.sqrt(series.re * shunt.re)];
  if (factor.im === 0) return [lineCard(circuit, name, `${from} 0 ${to} 0`, losslessOhm, losslessDeg)];
  const steps = Math.ceil((lengthDeg * highHz) / circuit.referenceHz / LOSSY_STEP_DEG);
  if (steps > MOST_LOSSY_STEPS) {
    const most = `${MOST_LOSSY_STEPS * LOSSY_STEP_DEG}° long at the top of the band`;
    throw new InputError(`A netlist takes no lossy slab or substrate that is over ${most}.`, 'out_of_range');
  }
  const perHz = (value: number): string =>
    `${spiceNumber(Math.max(0, -value) * radiansPerHz(circuit, lengthDeg / steps))}*hertz`;
  const node = (step: number): string => (step === 0 ? from : step === steps ? to : `${name}_${step}`);
  return [
    `.subckt ${name}_step a b`,
    lineCard(circuit, 'a', 'a 0 1 0', losslessOhm, losslessDeg / steps / 2),
    `Ba 1 2 V=i(Ba)*${perHz(series.im / 2)}`,
    `Bshunt 2 0 I=v(2)*${perHz(shunt.im)}`,
    `Bb 2 3 V=i(Bb)*${perHz(series.im / 2)}`,
    lineCard(circuit, 'b', '3 0 b 0', losslessOhm, losslessDeg / steps / 2),
    `.ends ${name}_step`,
    ...Array.from({ length: steps }, (_, step) => `X${name}_${step} ${node(step)} ${node(step + 1)} ${name}_step`),
  ];
}

function modeCards(stack: Stack, name: ModeName, highHz: number): string[] {
  const { circuit, thetaDeg, groundDeg, sheets } = stack;
  const mode = name.toLowerCase();
  const { slabs, substrate } = modeLines(circuit, name, thetaDeg);
  const depths = [...new Set(sheets.map((sheet) => sheet.depthDeg))].sort((a, b) => a - b).concat(groundDeg);
  const node = (index: number): string => (index === depths.length - 1 ? '0' : planeNode(stack, mode, depths[index]));
  const faces = [node(0), ...slabs.slice(1).map((_, i) => `${mode}_face${i + 1}`), `${mode}_out`];
  const below = hasAirSubstrate(circuit) ? 'air' : 'substrate';
  return [
    `* ${name} mode: the superstrate, then the substrate down to the ground plane`,
    ...slabs.flatMap((slab, i) => mediumCards(circuit, `${mode}_slab${i || ''}`, faces.slice(i), slab, highHz)),
    ...depths.slice(1).flatMap((depthDeg, i) => {
      const line = { ...substrate, lengthDeg: depthDeg - depths[i] };
      return mediumCards(circuit, `${mode}_${below}${i}`, [node(i), node(i + 1)], line, highHz);
    }),
  ];
}

function benchCards({ circuit, thetaDeg }: Stack, { lowHz, highHz }: Band, points: number): string[] {
  const feed = spiceNumber(circuit.feedOhm);
  const [tm, te] = (['TM', 'TE'] as const).map((mode) => spiceNumber(modeLines(circuit, mode, thetaDeg).freeOhm));
  return [
    '* Test bench: a 1 V incident wave, and free space on both modes',
    'Vsource source 0 DC 0 AC 2',
    `Rfeed source feed ${feed}`,
    'Xcell feed tm_out te_out halfcell',
    `Rtm tm_out 0 ${tm}`,
    `Rte te_out 0 ${te}`,
    `.ac lin ${points} ${spiceNumber(lowHz)} ${spiceNumber(highHz)}`,
    '',
    '* For ngspice; delete this block for another simulator',
    '.control',
    'run',
    'let gamma = v(feed) - 1',
    `let z = ${feed} * (1 + gamma) / (1 - gamma)`,
    'let resistance = real(z)',
    'let reactance = imag(z)',
    'let vswr = (1 + mag(gamma)) / (1 - mag(gamma))',
    `let efficiency = ${feed} * (mag(v(tm_out))^2 / ${tm} + mag(v(te_out))^2 / ${te})`,
    'set numdgt = 9 width = 132 nobreak',
    'print col resistance reactance vswr efficiency',
    'if $?batchmode',
    'quit',
    'end',
    '.endc',
  ];
}
