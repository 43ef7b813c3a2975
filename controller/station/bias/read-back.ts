import { BiasFault } from './bias-fault.js';
import { type BiasOutput, READINGS_KEPT } from './bias-output.js';
import { pause } from './pause.js';
import type { SourceConnection } from './source-connection.js';

/** Long enough for a spike to pass, and for a reply that was sent twice to arrive and be dropped. */
export const REREAD_MS = 20;
/** Disagreeing readings in a row that make a drift. */
const READINGS_FOR_DRIFT = 3;
/** A slow supply must come nearer this often, since some refresh their meter only a few times a second. */
const PROGRESS_WITHIN_MS = 1000;
/** Of the read-back's tolerance. */
const LEAST_PROGRESS = 0.1;
const LONGEST_ARRIVAL_MS = 30_000;
/** An output is unsteady once it has surprised in half of this many checks. */
const CHECKS_REMEMBERED = 16;

/** Finds out where outputs are, before a first ramp or a park. A surprising reading is taken again until it is clear. */
export async function survey(
  connection: SourceConnection,
  outputs: readonly BiasOutput[],
  signal?: AbortSignal,
): Promise<void> {
  let unclear = outputs;
  for (let round = 0; round < READINGS_KEPT && unclear.length > 0; round++) {
    if (round > 0) await pause(REREAD_MS, signal);
    unclear = (await connection.read(unclear, signal)).filter((output) => !output.isEvidenceClear);
  }
  if (outputs.some((output) => output.isInDoubt)) {
    for (const other of connection.outputs) if (!other.isSurveyed && !outputs.includes(other)) other.lostSight();
  }
  for (const output of outputs) {
    if (output.state.readBackV === null) output.cannotBeRead();
    output.weighEvidence();
    output.isSurveyed = true;
  }
}

function describeDrift({ state }: BiasOutput): string {
  const volts = (value: number | null): string => (value === null ? 'nothing' : `${value.toFixed(3)} V`);
  return `${state.name} reads back ${volts(state.readBackV)} but was set to ${volts(state.commandedV)}.`;
}

/** One output whose readings disagree, and whether it is still worth waiting for. */
class Disagreement {
  private strikes = 0;
  private nearestV = Number.POSITIVE_INFINITY;
  private readonly beganMs = performance.now();
  private progressMs = this.beganMs;

  /** @param remainingV Undefined for a reading that a slow supply would not give. */
  isDrift(remainingV: number | undefined, toleranceV: number): boolean {
    const nowMs = performance.now();
    if (remainingV !== undefined && remainingV < this.nearestV - LEAST_PROGRESS * toleranceV) {
      [this.nearestV, this.progressMs] = [remainingV, nowMs];
    }
    const isLate = nowMs - this.progressMs > PROGRESS_WITHIN_MS || nowMs - this.beganMs > LONGEST_ARRIVAL_MS;
    this.strikes = remainingV === undefined || isLate ? this.strikes + 1 : 0;
    return this.strikes >= READINGS_FOR_DRIFT;
  }
}

/** Holds one source's readings against what was written. */
export class ReadBack {
  /** For each output that has surprised lately, whether it did so in each of the latest checks. */
  private readonly history = new Map<BiasOutput, boolean[]>();

  constructor(private readonly connection: SourceConnection) {}

  /** Reads until every output agrees, or fails with a drift. */
  async confirm(outputs: readonly BiasOutput[], signal?: AbortSignal): Promise<void> {
    const { connection } = this;
    const { name, timing, onDoubt } = connection.setup;
    let astray = await connection.read(outputs, signal);
    if (astray.length === 0 && this.history.size === 0) return;
    if (astray.length > 0) onDoubt();
    this.refuseUnsteady(astray.filter((output) => output.remainingV === undefined));
    const disagreements = new Map(astray.map((output) => [output, new Disagreement()]));
    while (astray.length > 0) {
      const { toleranceV } = connection.info;
      const drifted = astray.filter((output) => disagreements.get(output)?.isDrift(output.remainingV, toleranceV));
      if (drifted.length > 0) {
        for (const output of drifted) this.history.delete(output);
        // A short circuit or a switch that came after the last check is the better explanation.
        await connection.check(signal);
        throw new BiasFault('drift', drifted.map(describeDrift).join(' '), name);
      }
      await pause(REREAD_MS, signal);
      if (performance.now() - connection.checkedAtMs > timing.heartbeatMs) await connection.check(signal);
      astray = await connection.read(astray, signal);
    }
  }

  /** A loose contact is right again at each second look, and would else switch the permit on and off for ever. */
  private refuseUnsteady(surprising: readonly BiasOutput[]): void {
    for (const output of new Set([...this.history.keys(), ...surprising])) {
      const checks = [...(this.history.get(output) ?? []), surprising.includes(output)].slice(-CHECKS_REMEMBERED);
      const count = checks.filter(Boolean).length;
      this.history.set(output, checks);
      if (count === 0 || 2 * count >= CHECKS_REMEMBERED) this.history.delete(output);
      if (2 * count < CHECKS_REMEMBERED) continue;
      const message = `${describeDrift(output)} It was wrong in ${count} of the last ${checks.length} checks: look for a loose contact or noise.`;
      throw new BiasFault('unsteady', message, this.connection.setup.name);
    }
  }
}
