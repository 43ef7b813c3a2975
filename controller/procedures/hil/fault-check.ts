import type { FaultName } from '../../../hal/emulation/faults.js';
import type { ArrayFault } from '../../../hal/simulated/settings.js';
import { pause } from '../../station/bias/pause.js';
import type { ArrayState } from '../../station/state/array-state.js';
import { Refusal } from '../../station/state/refusal.js';
import type { Station } from '../../station/station.js';
import type { HilCase } from './cases.js';
import { type HilBench, timedScan } from './checks.js';
import { figure, showMs } from './figures.js';
import type { Injection } from './plan.js';
import type { HilFinding, Observation } from './result.js';

/** How long the other sources get to reach their safe bias. */
const PARK_DEADLINE_MS = 30_000;

/** Of a channel's `maxV`; it leaves room for the simulated amplifier's hidden offset. */
const PARKED_WITHIN = 0.02;

/** A fault that can be switched on and off. */
export interface FaultInjector {
  inject(): Promise<void>;
  mend(): Promise<void>;
}

/** Undefined unless the device is one that this station simulates or emulates. */
export function injectorFor({ simulation, rig }: Station, injection: Injection): FaultInjector | undefined {
  const { channel, source = '', fault, ...options } = injection;
  if (simulation && channel !== undefined) {
    const standing = rig.simulation.faults.findLast((each) => each.channel === channel)?.fault;
    return {
      inject: async () => simulation.array.inject(channel, fault as ArrayFault),
      mend: async () => (standing ? simulation.array.inject(channel, standing) : simulation.array.clear(channel)),
    };
  }
  const emulator = simulation?.emulators.get(source);
  return (
    emulator && { inject: () => emulator.inject(fault as FaultName, options), mend: () => emulator.inject('clear') }
  );
}

/** The first state that `isWanted`, or undefined once time is up. */
function waitForState(
  { station: { controller }, signal }: HilBench,
  isWanted: (state: ArrayState) => boolean,
  ms: number,
): Promise<ArrayState | undefined> {
  return new Promise((resolve) => {
    const end = (state?: ArrayState): void => {
      clearTimeout(timer);
      unsubscribe();
      signal?.removeEventListener('abort', giveUp);
      resolve(state);
    };
    const giveUp = (): void => end();
    const look = (state: ArrayState): void => void (isWanted(state) && end(state));
    const timer = setTimeout(giveUp, ms);
    const unsubscribe = controller.subscribe(look);
    signal?.addEventListener('abort', giveUp);
    look(controller.state);
  });
}

/** Judged at the simulated diodes, not by what the controller says of itself. */
async function othersParked(bench: HilBench, faulty: string | null): Promise<HilFinding> {
  const { rig, simulation } = bench.station;
  const others = rig.channels.filter(({ source }) => source !== faulty);
  const stillBiased = (): string[] =>
    others
      .filter(({ name, safeV, maxV, diodesInBiasChain }) => {
        const volts = (simulation?.array.diodeV(name) ?? Number.NaN) * diodesInBiasChain;
        return !(Math.abs(volts - safeV) <= PARKED_WITHIN * maxV);
      })
      .map(({ name }) => name);
  const untilMs = performance.now() + PARK_DEADLINE_MS;
  while (stillBiased().length > 0 && performance.now() < untilMs) await pause(rig.timing.stepMs, bench.signal);
  const left = stillBiased();
  const saw = left.length > 0 ? `${left.join(', ')} still biased` : `${others.length} of ${others.length} parked`;
  return {
    what: 'Channels on the other sources',
    saw,
    limit: others.length > 0 ? 'parked' : null,
    passed: left.length === 0,
  };
}

/** Injects a fault into a held scan; the permit must drop in time, the rest must park, and a reset must recover. */
export async function checkFault(bench: HilBench, testCase: HilCase, injector: FaultInjector): Promise<Observation> {
  const { controller } = bench.station;
  const { maxDetectMs = 0 } = testCase.limits;
  await timedScan(bench, testCase);
  const startMs = performance.now();
  const findings: HilFinding[] = [];
  try {
    await injector.inject();
    const state = await waitForState(bench, ({ transmitPermit }) => !transmitPermit, maxDetectMs);
    bench.signal?.throwIfAborted();
    const what = 'Fault to permit dropped';
    if (!state)
      return {
        findings: [{ what, saw: 'the permit stayed up', limit: `at most ${showMs(maxDetectMs)}`, passed: false }],
      };
    const detectMs = performance.now() - startMs;
    // A surprising reading drops the permit first, and is a fault only once it has been read again.
    const isVerdict = ({ permitOff }: ArrayState): boolean => permitOff?.code !== 'rechecking';
    const { fault } = (await waitForState(bench, isVerdict, PARK_DEADLINE_MS)) ?? state;
    bench.signal?.throwIfAborted();
    if (!fault) throw new Refusal('superseded', 'Someone else moved or stopped the array.');
    findings.push(
      figure('detectMs', what, detectMs, maxDetectMs),
      { what: 'Reported as', saw: `${fault.code}: ${fault.message}`, limit: null, passed: true },
      await othersParked(bench, fault.source),
    );
  } finally {
    await injector.mend();
  }
  // A reset would clear an operator's stop along with the fault.
  if (controller.state.state === 'stopped') throw new Refusal('stopped', 'The array was stopped.');
  await controller.reset(bench.by);
  await timedScan(bench, testCase);
  return { findings: [...findings, { what: 'After a reset', saw: 'holding again', limit: null, passed: true }] };
}
