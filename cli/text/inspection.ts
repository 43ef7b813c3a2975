import type { Channel } from '../../controller/config/rig/channel.js';
import { summariseCalibration } from '../../controller/procedures/calibration/describe.js';
import type { FileFacts, Inspection } from '../../controller/procedures/inspect/inspect.js';
import { describeProgram } from '../../controller/procedures/programs/describe.js';
import { formatBand } from '../../sim/scan/band.js';
import { formatColumns } from '../terminal/output.js';
import { describeDesign } from './design.js';
import { describeCvTable, describeSpice, describeTouchstone } from './rf-files.js';
import { describeTable } from './table.js';

const PROGRAM_CAVEAT = 'This is for a 90° cone facing the zenith. "tcda scan run --check" checks it against a rig.';

function formatEntries(values: object): string {
  return Object.entries(values)
    .map((entry) => entry.join(' '))
    .join(', ');
}

function describeTrack({ points, startsAt, notes = [] }: FileFacts<'track'>): string {
  return formatColumns([
    ['Points', String(points.length)],
    ...(startsAt ? [['Starts', startsAt]] : []),
    ['First', formatEntries(points[0])],
    ['Last', formatEntries(points[points.length - 1])],
    ...notes.map((note) => ['Note', note]),
  ]);
}

function describeChannel(channel: Channel): string {
  const { name, group, source, output, diodesInBiasChain, amplifierGain, amplifierOffsetV } = channel;
  const [minV, maxV, safeV] = [channel.minV, channel.maxV, channel.safeV].map((volts) => Number(volts.toPrecision(6)));
  const wiring = `${source} output ${output}, gain ${amplifierGain}, offset ${amplifierOffsetV} V`;
  return `${name}: ${wiring}, to ${diodesInBiasChain} × ${group}; ${minV} to ${maxV} V, safe at ${safeV} V`;
}

function describeRig({
  name,
  backend,
  array,
  design,
  mounting,
  sources,
  channels,
  analyser,
  beamformer,
  turntable,
}: FileFacts<'rig'>): string {
  return formatColumns([
    ['Rig', `${name} (${backend}), ${array.rows} × ${array.columns} elements of design ${design}`],
    ['Mounting', `azimuth ${mounting.azimuthDeg}°, elevation ${mounting.elevationDeg}°, roll ${mounting.rollDeg}°`],
    ...sources.map((source) => ['Source', `${source.name}: ${source.driver} ${source.port}`]),
    ...channels.map((channel) => ['Channel', describeChannel(channel)]),
    ['Analyser', analyser ? `${analyser.driver}, attached by ${analyser.attachment}` : 'none'],
    ...(beamformer
      ? [['Beamformer', `${beamformer.driver} ${JSON.stringify(beamformer.options)}`.replace(/ \{\}$/, '')]]
      : []),
    ...(turntable ? [['Turntable', `${turntable.driver} ${turntable.port}, in the plane φ ${turntable.phiDeg}°`]] : []),
  ]);
}

function describeHilPlan({ name, rig, limits, steps }: FileFacts<'hil-plan'>): string {
  const stepRows = steps.map((step) => {
    const facts = [
      `${step.check} check at ${step.angles.length} angle(s)`,
      step.bands?.map(formatBand).join(', '),
      formatEntries(step.limits),
      step.inject && `injects ${formatEntries(step.inject)}`,
    ];
    return ['Step', `${step.name}: ${facts.filter(Boolean).join('; ')}`];
  });
  return formatColumns([
    ['Plan', name],
    ['Rig', rig ?? 'not named'],
    ['Limits', formatEntries(limits) || 'by step'],
    ...stepRows,
  ]);
}

export function describeInspection(inspection: Inspection): string {
  switch (inspection.kind) {
    case 'touchstone':
      return describeTouchstone(inspection);
    case 'cv':
      return describeCvTable(inspection);
    case 'spice':
      return describeSpice(inspection);
    case 'track':
      return describeTrack(inspection);
    case 'program':
      return `${describeProgram(inspection.program)}\n${PROGRAM_CAVEAT}`;
    case 'design':
      return describeDesign(inspection);
    case 'rig':
      return describeRig(inspection);
    case 'table':
      return describeTable(inspection);
    case 'calibration':
      return formatColumns(summariseCalibration(inspection));
    case 'hil-plan':
      return describeHilPlan(inspection);
  }
}
