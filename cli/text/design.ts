import type { DesignSummary, NetworkSummary } from '../../controller/config/design/summary.js';
import { formatQuantity } from '../../sim/base/units.js';
import { describeDesignRules } from '../../sim/limits/design-rules.js';
import { describeFanoIntegral } from '../../sim/limits/fano-integral.js';
import { describePlacement } from '../../sim/limits/placement.js';
import type { Balun, Circuit, Layer } from '../../sim/model/circuit.js';
import type { Geometry } from '../../sim/model/geometry.js';
import { hasAirSubstrate, type Medium, slabsOf, substrateOf } from '../../sim/model/media.js';
import type { Rlc } from '../../sim/model/tuning-state.js';
import { formatPower } from '../../sim/prediction/rf-power.js';
import { formatBand } from '../../sim/scan/band.js';
import { formatColumns } from '../terminal/output.js';

type Row = readonly [label: string, text: string];

const ohms = (value: number): string => formatQuantity(value, 'Ω');
const farads = (value: number): string => formatQuantity(value, 'F');
const henries = (value: number): string => formatQuantity(value, 'H');
const degrees = (value: number): string => `${Number(value.toPrecision(4))}°`;

function halvesText({ halves, delaysEachHalf }: DesignSummary): string {
  if (delaysEachHalf) return 'separate: each half of an element is taken to have its own steering delay';
  if (halves === 'joined') return 'joined: the two halves of an element share one port and one delay';
  return 'none: the model is taken to be a whole element, with one steering delay';
}

function layerRows(label: string, layer: Layer | null | undefined): Row[] {
  return layer ? [[label, `${degrees(layer.depthDeg)} below the dipoles, wire ${henries(layer.wireH)}`]] : [];
}

function balunRow(balun: Balun | null): Row {
  if (!balun) return ['Balun', 'none'];
  const { openOhm, openDeg, shortOhm, shortDeg } = balun;
  return [
    'Balun',
    `open stub ${ohms(openOhm)}, ${degrees(openDeg)}; shorted stub ${ohms(shortOhm)}, ${degrees(shortDeg)}`,
  ];
}

function geometryRows({ feedOhm, referenceHz, heightM, slab, dipole, layer, feed, balun }: Geometry): Row[] {
  const mm = (lengthM: number): string => `${Number((lengthM * 1e3).toPrecision(4))} mm`;
  const wire =
    layer &&
    `${mm(layer.widthM)} wide, ${mm(layer.depthM)} below the dipoles and ${mm(layer.offsetM)} aside; gap ${mm(layer.gapM)}`;
  return [
    ['Half cell', `solved in full wave; feed ${ohms(feedOhm)}, lengths at ${formatQuantity(referenceHz, 'Hz')}`],
    ['Slab', slab.thicknessM > 0 ? `${mm(slab.thicknessM)} thick, ε = ${slab.eps}` : 'none'],
    [
      'Dipole',
      `${mm(dipole.widthM)} wide, ${mm(heightM)} above the ground plane; feed gap ${mm(dipole.feedGapM)}, tip gap ${mm(dipole.tipGapM)}`,
    ],
    ['Feed conductor', feed === 'post' ? 'a post from the ground plane to the feed gap' : 'none'],
    balunRow(balun),
    ['Layer', wire ?? 'none'],
  ];
}

function mediumText({ eps, mu, lossTangent, magneticLossTangent }: Medium): string {
  const magnetic = [mu !== 1 && `μ = ${mu}`, magneticLossTangent && `magnetic tan δ = ${magneticLossTangent}`];
  return [`ε = ${eps}`, lossTangent && `tan δ = ${lossTangent}`, ...magnetic].filter(Boolean).join(', ');
}

function circuitRows(circuit: Circuit): Row[] {
  const { balun, screenDeg } = circuit;
  const filling = hasAirSubstrate(circuit) ? '' : `${mediumText(substrateOf(circuit))}, `;
  const lengths = `lengths at ${formatQuantity(circuit.referenceHz, 'Hz')}`;
  return [
    ['Half cell', `feed ${ohms(circuit.feedOhm)}, cell ${ohms(circuit.cellOhm)}, ${lengths}`],
    ...slabsOf(circuit).map(
      (slab, i): Row => [
        i === 0 ? 'Superstrate' : `Upper slab ${i}`,
        `${degrees(slab.thicknessDeg)}, ${mediumText(slab)}`,
      ],
    ),
    [
      'Substrate',
      `${degrees(circuit.substrateDeg)}, ${filling}${circuit.substrateMode}${screenDeg ? `, screen at ${degrees(screenDeg)}` : ''}`,
    ],
    ['Dipole', henries(circuit.dipoleH)],
    balunRow(balun),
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
  const { band, heightM, circuit, network, geometry, placement, madeBy } = design;
  const rows: Row[] = [
    ['Band', `${formatBand(band)} (${(band.highHz / band.lowHz).toFixed(2)}:1)`],
    [
      'Requirement',
      `VSWR ≤ ${design.vswrLimit} and efficiency ≥ ${design.efficiencyFloor} for θ ≤ ${design.maxScanDeg}°`,
    ],
    ...(design.coPolarFloor === undefined ? [] : [['Co-polar floor', String(design.coPolarFloor)] as Row]),
    ...(design.powerDbm === null ? [] : [['RF power', `${formatPower(design.powerDbm)} at each element`] as Row]),
    ['Size', `pitch ${formatQuantity(design.pitchM, 'm')}${heightM ? `, height ${formatQuantity(heightM, 'm')}` : ''}`],
    ...(circuit ? circuitRows(circuit) : []),
    ...(geometry ? geometryRows(geometry) : []),
    ...(network ? networkRows(network) : []),
    ['Halves', halvesText(design)],
    ...design.groups.map((group): Row => [`Group ${group.name}`, groupText(group)]),
    ...Object.entries(design.fixed).map(
      ([name, part]): Row => [`Fixed ${name}`, `${farads(part.capacitanceF)}; ${losses(part)}`],
    ),
  ];
  return [
    [design.name, design.description].filter(Boolean).join(': '),
    formatColumns(madeBy ? [...rows, ['Made by', madeBy]] : rows),
    placement && describePlacement(placement),
    placement &&
      ['Fano integral of the predicted match:', ...design.fanoIntegrals.map(describeFanoIntegral)].join('\n  '),
    describeDesignRules(design.rules),
    design.cautions.join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}
