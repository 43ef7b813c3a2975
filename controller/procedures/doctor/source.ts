import type { BiasSource, Levels, SourceInfo } from '../../../hal/bias-source.js';
import { DeviceError } from '../../../hal/device-error.js';
import { arrayVolts, type Channel } from '../../config/rig/channel.js';
import { formatVolts, sourceProblems } from '../../config/rig/limits.js';
import type { Rig, RigSource } from '../../config/rig/rig.js';
import { openingCaution } from '../../config/rig/rig.js';
import { BiasFault } from '../../station/bias/bias-fault.js';
import type { IdentityPins } from '../../station/bias/identity-pins.js';
import type { UnassignedFinding } from './findings.js';
import { explainFailure } from './findings.js';
import { estimateStop } from './stop-time.js';

/** An error this large across one diode shifts its capacitance by several percent at low bias. */
const COARSE_DIODE_V = 0.1;

const READ_BACK_LIMITS: Readonly<Record<SourceInfo['readBack'], string | undefined>> = {
  measured: undefined,
  setpoint: 'It reads back its set points and does not measure, so a failed output goes unseen.',
  acknowledged: 'It cannot be read. A restart goes unseen, and the first write after connecting is a jump, not a ramp.',
};

function toleranceAtArrayV(channel: Channel, info: SourceInfo): number {
  return info.toleranceV * Math.abs(channel.amplifierGain);
}

function describeDevice(info: SourceInfo, channels: readonly Channel[]): UnassignedFinding[] {
  const { identity, outputs, minV, maxV, stepV, readBack } = info;
  const range = `${formatVolts(minV)} to ${formatVolts(maxV)} in steps of ${formatVolts(stepV)}`;
  const remarks: UnassignedFinding[] = [
    { level: 'ok', code: 'identified', message: `${identity}: ${outputs.length} outputs, ${range}.` },
  ];
  for (const message of info.remarks ?? []) remarks.push({ level: 'ok', code: 'device', message });
  const limit = channels.length > 0 && READ_BACK_LIMITS[readBack];
  if (limit) remarks.push({ level: 'note', code: 'read-back', message: limit });
  if (info.unseenOff) {
    const message = 'An output that is switched off or clamped may go unseen.';
    remarks.push({ level: 'note', code: 'output-state', message, advice: info.unseenOff });
  }
  const unseenV = Math.max(
    0,
    ...channels.map((channel) => toleranceAtArrayV(channel, info) / channel.diodesInBiasChain),
  );
  if (unseenV > COARSE_DIODE_V) {
    const message = `Its read-back tolerance lets ${formatVolts(unseenV)} across one diode go unseen.`;
    remarks.push({ level: 'note', code: 'tolerance', message, advice: 'Lower "toleranceV" if the box allows.' });
  }
  return remarks;
}

function describeLevels(levels: Levels, info: SourceInfo, channels: readonly Channel[]): UnassignedFinding[] {
  const remarks = channels.flatMap((channel): UnassignedFinding[] => {
    const level = levels.get(channel.output);
    if (level === undefined) return [];
    const volts = arrayVolts(channel, level);
    const slackV = toleranceAtArrayV(channel, info);
    const holds = `${channel.name} holds ${formatVolts(volts)}`;
    if (volts < channel.minV - slackV || volts > channel.maxV + slackV) {
      const message = `${holds}, outside its limits of ${formatVolts(channel.minV)} to ${formatVolts(channel.maxV)}.`;
      return [{ level: 'fail', code: 'unsafe', message, advice: 'Disconnect the array until it is inside them.' }];
    }
    if (Math.abs(volts - channel.safeV) <= slackV) return [];
    return [{ level: 'note', code: 'biased', message: `${holds}; starting the controller parks it.` }];
  });
  if (remarks.length > 0 || levels.size === 0) return remarks;
  return [{ level: 'ok', code: 'parked', message: `Its channels read their safe bias (${channels.length} read).` }];
}

/** An output that is off is no failure where the controller will switch it on. */
async function checkOutputs(
  source: Pick<BiasSource, 'check'>,
  { switchesOn }: SourceInfo,
): Promise<UnassignedFinding[]> {
  try {
    await source.check();
    return [];
  } catch (error) {
    if (!(switchesOn && error instanceof DeviceError && error.code === 'output-off')) throw error;
    const advice = 'The controller switches each output on once it has set the safe bias.';
    return [{ level: 'note', code: error.code, message: error.message, advice }];
  }
}

/** Identifies, reads and checks one source. It never writes. */
export async function* examineSource(
  rig: Rig,
  entry: RigSource,
  source: Omit<BiasSource, 'write'>,
  { pins, wireBytes }: { pins: IdentityPins; wireBytes(): number },
): AsyncGenerator<UnassignedFinding> {
  const channels = rig.channels.filter((channel) => channel.source === entry.name);
  const caution = openingCaution(entry);
  if (caution) yield { level: 'note', code: 'opening', message: caution };
  try {
    const info = await source.connect(() => {});
    yield* describeDevice(info, channels);
    const problems = sourceProblems(rig, entry.name, info);
    yield* problems.map((message): UnassignedFinding => ({ level: 'fail', code: 'range', message }));
    if (problems.length > 0) return;
    pins.admit(entry, info.identity);
    const levels = await source.read(channels.map(({ output }) => output));
    if (channels.length > 0) yield await estimateStop(source, info, channels, rig.timing, wireBytes);
    yield* describeLevels(levels, info, channels);
    yield* await checkOutputs(source, info);
  } catch (error) {
    if (error instanceof BiasFault) yield { level: 'fail', code: error.code, message: error.message };
    else yield await explainFailure(error, entry);
  } finally {
    await source.close();
  }
}
