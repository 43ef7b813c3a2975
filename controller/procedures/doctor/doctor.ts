import { messageOf } from '../../../sim/base/input-error.js';
import { activeCalibration } from '../../config/calibration/active.js';
import { resolveDataDir } from '../../config/host/package-path.js';
import type { Backend } from '../../config/rig/rig.js';
import { backendOf, type Rig } from '../../config/rig/rig.js';
import { BenchMemory } from '../../station/bias/bench-memory.js';
import { IdentityPins } from '../../station/bias/identity-pins.js';
import { createSources, type TraceFor } from '../../station/station-sources.js';
import { examineAnalyser } from './analyser.js';
import type { DoctorFinding, UnassignedFinding } from './findings.js';
import { examinePower } from './rf-power.js';
import { examineSource } from './source.js';
import { examineBeamformer, examineTurntable } from './steering.js';

/** What `diagnoseRig` found, check by check. */
export interface Diagnosis {
  /** Whether no finding is a failure. */
  readonly ok: boolean;
  readonly backend: Backend;
  readonly findings: readonly DoctorFinding[];
}

function examineRig(rig: Rig, dataDir: string): UnassignedFinding[] {
  const message = `${rig.name}: design ${rig.design.name}, ${rig.channels.length} channels (${backendOf(rig)}).`;
  const remarks: UnassignedFinding[] = [{ level: 'ok', code: 'loaded', message }];
  const note = (level: UnassignedFinding['level'], text: string): void => {
    remarks.push({ level, code: 'calibration', message: text });
  };
  try {
    const calibration = activeCalibration(dataDir, rig, (notice) => note('note', notice));
    if (calibration) note('ok', `Calibration ${calibration.name} is active.`);
    remarks.push(...examinePower(calibration?.design ?? rig.design));
  } catch (error) {
    note('fail', messageOf(error));
  }
  return remarks;
}

async function collect(
  subject: string,
  remarks: Iterable<UnassignedFinding> | AsyncIterable<UnassignedFinding>,
): Promise<DoctorFinding[]> {
  const findings: DoctorFinding[] = [];
  for await (const remark of remarks) findings.push({ subject, ...remark });
  return findings;
}

/** Checks every instrument of a rig, side by side, with queries alone. One that fails does not hide the others. */
export async function diagnoseRig(rig: Rig, options: { dataDir?: string; trace?: TraceFor } = {}): Promise<Diagnosis> {
  const dataDir = resolveDataDir(options.dataDir);
  const pins = new IdentityPins(rig, new BenchMemory(dataDir, rig, () => {}).sources);
  const wireBytes = new Map<string, number>();
  const { sources, close } = await createSources(rig, (name) => {
    const trace = options.trace?.(name);
    return (direction, bytes) => {
      wireBytes.set(name, (wireBytes.get(name) ?? 0) + bytes.length);
      trace?.(direction, bytes);
    };
  });
  const examinations = [
    collect('rig', examineRig(rig, dataDir)),
    ...[...sources].map(([name, source], index) =>
      collect(
        name,
        examineSource(rig, rig.sources[index], source, { pins, wireBytes: () => wireBytes.get(name) ?? 0 }),
      ),
    ),
  ];
  if (rig.analyser) {
    const trace = options.trace?.('analyser');
    examinations.push(collect('analyser', examineAnalyser(rig, rig.analyser, { dataDir, trace })));
  }
  if (rig.beamformer) examinations.push(collect('beamformer', examineBeamformer(rig.beamformer, rig.design)));
  if (rig.turntable) {
    const trace = options.trace?.('turntable');
    examinations.push(collect('turntable', examineTurntable(rig.turntable, rig.design.maxScanDeg, trace)));
  }
  const findings = (await Promise.all(examinations).finally(close)).flat();
  for (const message of pins.cautions) findings.push({ subject: 'rig', level: 'note', code: 'same-identity', message });
  return { ok: findings.every(({ level }) => level !== 'fail'), backend: backendOf(rig), findings };
}
