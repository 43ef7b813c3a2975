import type { WireTrace } from '../../../hal/bias-source.js';
import { SimulatedArray } from '../../../hal/simulated/array.js';
import { messageOf } from '../../../sim/base/input-error.js';
import { formatBand } from '../../../sim/scan/band.js';
import type { AnalyserSettings } from '../../config/rig/analyser-settings.js';
import type { Rig } from '../../config/rig/rig.js';
import { connectInstrument, type Instrument } from '../../station/analyser/instrument.js';
import { readStandards, standardsPath } from '../../station/analyser/standards.js';
import type { UnassignedFinding } from './findings.js';
import { explainFailure } from './findings.js';

function* describe(
  { info, testPort }: Instrument,
  rig: Rig,
  points: number,
  dataDir: string,
): Generator<UnassignedFinding> {
  const { band } = rig.design;
  const reach = formatBand({ lowHz: info.minHz, highHz: info.maxHz });
  yield { level: 'ok', code: 'identified', message: `${info.identity}: ${reach}, up to ${info.maxPoints} points.` };
  if (points > info.maxPoints) {
    yield { level: 'fail', code: 'range', message: `The rig asks for ${points} points.`, advice: 'Lower "points".' };
  }
  if (band.lowHz < info.minHz || band.highHz > info.maxHz) {
    yield { level: 'note', code: 'reach', message: `It does not cover all of the design's band, ${formatBand(band)}.` };
  }
  if (info.calibratedBand === 'unknown' && !testPort) {
    const message = 'It does not tell over which band it is calibrated, so its readings are labelled as unverified.';
    yield { level: 'note', code: 'calibrated-band', message, advice: 'State "calibratedBand" in the rig.' };
  }
  if (info.correctedBy !== 'host' || testPort) return;
  try {
    readStandards(standardsPath(dataDir, rig), info);
  } catch (error) {
    yield { level: 'note', code: 'standards', message: messageOf(error) };
  }
}

/** Identifies the rig's analyser. It takes no sweep. */
export async function* examineAnalyser(
  rig: Rig,
  settings: AnalyserSettings,
  { dataDir, trace }: { dataDir: string; trace?: WireTrace },
): AsyncGenerator<UnassignedFinding> {
  if (settings.driver === 'files') return;
  let instrument: Instrument | undefined;
  try {
    instrument = await connectInstrument(rig, { array: new SimulatedArray(rig), trace });
    yield* describe(instrument, rig, settings.points, dataDir);
  } catch (error) {
    yield await explainFailure(error, settings);
  } finally {
    await instrument?.close();
  }
}
