import type { DesignSummary, NetworkSummary } from '../../controller/config/design/summary.js';
import { formatQuantity } from '../../sim/base/units.js';
import { describePlacement } from '../../sim/limits/placement.js';
import type { Circuit, Layer } from '../../sim/model/circuit.js';
import type { Rlc } from '../../sim/model/tuning-state.js';
import { formatBand } from '../../sim/scan/band.js';
import { formatColumns } from '../terminal/output.js';

type Row = readonly [label: string, text: string];

const ohms = (value: number): string => formatQuantity(value, 'Ω');
const farads = (value: number): string => formatQuantity(value, 'F');
const henries = (value: number): string => formatQuantity(value, 'H');
const degrees = (value: number): string => `${Number(value.toPrecision(4))}°`;

function layerRows(label: string, layer: Layer | null | undefined): Row[] {
  return layer ? [[label, `${degrees(layer.depthDeg)} below the dipoles, wire ${henries(layer.wireH)}`]] : [];
}

function circuitRows(circuit: Circuit): Row[] {
  const { balun, screenDeg } = circuit;
  const stubs =
    balun &&
    `open stub ${ohms(balun.openOhm)}, ${degrees(balun.openDeg)}; shorted stub ${ohms(balun.shortOhm)}, ${degrees(balun.shortDeg)}`;
  const lengths = `lengths at ${formatQuantity(circuit.referenceHz, 'Hz')}`;
  return [
    ['Half cell', `feed ${ohms(circuit.feedOhm)}, cell ${ohms(circuit.cellOhm)}, ${lengths}`],
    ['Superstrate', `${degrees(circuit.superstrateDeg)}, ε = ${circuit.superstrateEps}`],
    [
      'Substrate',
      `${degrees(circuit.substrateDeg)}, ${circuit.substrateMode}${screenDeg ? `, screen at ${degrees(screenDeg)}` : ''}`,
    ],
    ['Dipole', henries(circuit.dipoleH)],
    ['Balun', stubs ?? 'none'],
    ...layerRows('Layer', circuit.layer),
    ...layerRows('Layer 2', circuit.layer2),
  ];
}

function networkRows({ files, symmetry, feedOhm, thetaDeg, phiDeg, frequencyCount }: NetworkSummary): Row[] {
  const span = (anglesDeg: readonly number[]): string =>
    `${anglesDeg.length} from ${anglesDeg[0]}° to ${anglesDeg.at(-1)}°`;
  return [
    ['Full-wave model', files.folder],
    ['Ports', `${files.ports.join(', ')}; feed ${ohms(feedOhm)}`],
    ['Grid', `θ: ${span(thetaDeg)}; φ: ${span(phiDeg)}; ${frequencyCount} frequencies; symmetry ${symmetry}`],
  ];
}

function losses({ resistanceOhm, inductanceH }: Rlc): string {
  return `${ohms(resistanceOhm)}, ${henries(inductanceH)}`;
}

function groupText(group: DesignSummary['groups'][number]): string {
  const [low, high] = group.reach;
  const volts = `${formatQuantity(low.diodeV, 'V')} to ${formatQuantity(high.diodeV, 'V')}`;
  if (group.kind === 'switch') return `switch, open to closed over ${volts}`;
  if (group.kind === 'positioner') {
    return `positioner, ${formatQuantity(group.minHeightM, 'm')} to ${formatQuantity(group.maxHeightM, 'm')} over ${volts}`;
  }
  const parts = [
    group.diode.name,
    ...(group.series > 1 ? [`${group.series} in series`] : []),
    ...(group.parallel > 1 ? [`${group.parallel} in parallel`] : []),
    ...(group.polarisation === 'y' ? ['polarisation y'] : []),
  ];
  return `${parts.join(', ')}: ${farads(low.capacitanceF)} to ${farads(high.capacitanceF)} over ${volts}; ${losses(low)}`;
}

/** A design's summary as text. */
export function describeDesign(design: DesignSummary): string {
  const { band, heightM, circuit, network, placement, madeBy } = design;
  const rows: Row[] = [
    ['Band', `${formatBand(band)} (${(band.highHz / band.lowHz).toFixed(2)}:1)`],
    [
      'Requirement',
      `VSWR ≤ ${design.vswrLimit} and efficiency ≥ ${design.efficiencyFloor} for θ ≤ ${design.maxScanDeg}°`,
    ],
    ['Size', `pitch ${formatQuantity(design.pitchM, 'm')}${heightM ? `, height ${formatQuantity(heightM, 'm')}` : ''}`],
    ...(circuit ? circuitRows(circuit) : []),
    ...(network ? networkRows(network) : []),
    ...design.groups.map((group): Row => [`Group ${group.name}`, groupText(group)]),
    ...Object.entries(design.fixed).map(
      ([name, part]): Row => [`Fixed ${name}`, `${farads(part.capacitanceF)}; ${losses(part)}`],
    ),
  ];
  return [
    [design.name, design.description].filter(Boolean).join(': '),
    formatColumns(madeBy ? [...rows, ['Made by', madeBy]] : rows),
    placement && describePlacement(placement),
    design.cautions.join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}
