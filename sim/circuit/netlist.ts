import { quote } from '../base/input-error.js';
import { type CellParts, circuitOf, partsOf, requireParts, seenBy } from '../cell/parts.js';
import type { Circuit } from '../model/circuit.js';
import type { Design } from '../model/design.js';
import type { Polarisation } from '../model/group.js';
import type { Rlc, Tuning } from '../model/tuning-state.js';
import { type Band, SWEEP_POINTS } from '../scan/band.js';
import { type Direction, RADIANS_PER_DEGREE } from '../scan/direction.js';
import { groundDepthDeg, type ModeName, modeLines, type Sheet, sheetsOf } from './floquet.js';

const FORMAT_VERSION = 1;
/** Across each capacitor, because SPICE needs a DC path from every node. */
const BLEED_OHM = 1e12;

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
    ...modeCards(stack, 'TM'),
    ...modeCards(stack, 'TE'),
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

/** A mode's node at a sheet. Sheets at one depth share it; with no superstrate, the dipoles' is the output. */
function planeNode({ circuit, sheets }: Stack, mode: string, depthDeg: number): string {
  if (depthDeg === 0 && circuit.superstrateDeg === 0) return `${mode}_out`;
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

function modeCards(stack: Stack, name: ModeName): string[] {
  const { circuit, thetaDeg, groundDeg, sheets } = stack;
  const mode = name.toLowerCase();
  const { superstrateOhm, superstrateFactor, substrateOhm, substrateFactor } = modeLines(circuit, name, thetaDeg);
  const depths = [...new Set(sheets.map((sheet) => sheet.depthDeg))].sort((a, b) => a - b).concat(groundDeg);
  const node = (index: number): string => (index === depths.length - 1 ? '0' : planeNode(stack, mode, depths[index]));
  const slabDeg = circuit.superstrateDeg * superstrateFactor;
  return [
    `* ${name} mode: the superstrate, then the substrate down to the ground plane`,
    ...(slabDeg > 0 ? [lineCard(circuit, `${mode}_slab`, `${node(0)} 0 ${mode}_out 0`, superstrateOhm, slabDeg)] : []),
    ...depths.slice(1).map((depthDeg, i) => {
      const lengthDeg = (depthDeg - depths[i]) * substrateFactor;
      return lineCard(circuit, `${mode}_air${i}`, `${node(i)} 0 ${node(i + 1)} 0`, substrateOhm, lengthDeg);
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
