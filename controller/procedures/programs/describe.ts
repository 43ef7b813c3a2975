import { formatQuantity } from '../../../sim/base/units.js';
import { formatBand } from '../../../sim/scan/band.js';
import type { Program } from './compile.js';
import type { LatePoint, ProgramStatus } from './status.js';

export function describeProgram({
  name,
  kind,
  points,
  durationS,
  omitted,
  startsAtMs,
  band,
  notes = [],
}: Program): string {
  const widestDeg = points.reduce((widest, { thetaDeg }) => Math.max(widest, thetaDeg), 0);
  const facts = [
    `${kind} of ${points.length} points in ${Number(durationS.toFixed(3))} s`,
    `θ up to ${widestDeg.toFixed(1)}°`,
    omitted > 0 && `${omitted} omitted as outside the cone`,
    band && `tuned for ${formatBand(band)}`,
    startsAtMs !== null && `from ${new Date(startsAtMs).toISOString()}`,
  ];
  return [`${name}: ${facts.filter(Boolean).join(', ')}.`, ...notes].join(' ');
}

export function describeLate({ index, thetaDeg, phiDeg, lateS }: LatePoint): string {
  const where = `θ ${thetaDeg.toFixed(1)}°, φ ${phiDeg.toFixed(1)}°`;
  return `Point ${index + 1} (${where}) was ${formatQuantity(lateS, 's')} late.`;
}

/** The counts so far, after the reason for an early end. */
export function describeProgress({ name, reason, done, total, late, skipped }: ProgramStatus): string {
  const counts = `${name}: ${done} of ${total} points, ${late} late, ${skipped} skipped.`;
  return reason ? `${reason} ${counts}` : counts;
}
