import { messageOf } from '../../../sim/base/input-error.js';
import { Listeners } from '../../config/host/listeners.js';
import type { Controller, ControllerEvent } from '../../station/state/array-state.js';
import { Refusal } from '../../station/state/refusal.js';
import type { Program } from './compile.js';
import { hasEnded, MAX_LISTED_LATE_POINTS, type ProgramState, type ProgramStatus } from './status.js';

/** A program that has been started. */
export interface ProgramRun {
  readonly status: ProgramStatus;
  /** Resolves, however the program ends, with its last status. */
  readonly finished: Promise<ProgramStatus>;
  /** Calls `listener` after each point and each change of state, until the returned function is called. */
  subscribe(listener: (status: ProgramStatus) => void): () => void;
  /** Holds the present direction and stops the program's clock; the clock of a track in UTC runs on. */
  pause(): void;
  resume(): void;
  /** Sends no further point. The array holds the last one that it was sent. */
  abort(reason?: string): void;
}

/** Well under what a timer can hold. */
const LONGEST_SLEEP_MS = 3_600_000;
const LONE_POINT_TOLERANCE_S = 1;

class ProgramRunner implements ProgramRun {
  status: ProgramStatus;
  readonly finished: Promise<ProgramStatus>;
  private readonly listeners = new Listeners<ProgramStatus>();
  /** Every point's time counts from this one instant, so that delays cannot add up. */
  private originMs: number;
  private stoppedAtMs?: number;
  private ownRequestPending = false;
  /** Requests by others that the controller may yet refuse: the reason for which each would end the program, by id. */
  private readonly otherRequests = new Map<number, string>();
  private wake = (): void => {};

  constructor(
    private readonly controller: Controller,
    private readonly program: Program,
    private readonly by: string,
  ) {
    const { name, kind, points, durationS, startsAtMs } = program;
    this.originMs = performance.now() + (startsAtMs === null ? 0 : startsAtMs - Date.now());
    const counts = { total: points.length, done: 0, late: 0, skipped: 0, worstLagS: 0, latePoints: [] };
    this.status = {
      name,
      kind,
      state: 'running',
      reason: null,
      ...counts,
      elapsedS: this.clockS(),
      durationS,
      current: null,
    };
    const unobserve = controller.observe((event) => this.yieldTo(event));
    this.finished = new Promise((resolve) => {
      this.subscribe((status) => {
        if (!hasEnded(status)) return;
        unobserve();
        resolve(status);
      });
    });
    this.visitAll().catch((error) => this.change('interrupted', messageOf(error)));
  }

  subscribe(listener: (status: ProgramStatus) => void): () => void {
    return this.listeners.add(listener);
  }

  pause(): void {
    this.requireLive();
    if (this.program.startsAtMs === null) this.stoppedAtMs ??= performance.now();
    this.change('paused');
  }

  resume(): void {
    this.requireLive();
    if (this.stoppedAtMs !== undefined) this.originMs += performance.now() - this.stoppedAtMs;
    this.stoppedAtMs = undefined;
    this.change('running');
  }

  abort(reason = 'Aborted on request.'): void {
    this.change('aborted', reason);
  }

  private requireLive(): void {
    if (hasEnded(this.status)) throw new Refusal('program_ended', `The program has ended (${this.status.state}).`);
  }

  private clockS(): number {
    return ((this.stoppedAtMs ?? performance.now()) - this.originMs) / 1000;
  }

  private publish(changes: Partial<ProgramStatus>): void {
    if (hasEnded(this.status)) return;
    const status = { ...this.status, ...changes, elapsedS: this.clockS() };
    this.status = status;
    this.listeners.notify(status, () => this.status !== status);
  }

  private change(state: ProgramState, reason: string | null = null): void {
    this.wake();
    if (state !== this.status.state) this.publish({ state, reason });
  }

  /** Anything else that moves the array ends the program, even during a dwell or a pause. A refused request does not. */
  private yieldTo(event: ControllerEvent): void {
    if (event.type === 'fault') this.change('interrupted', `Fault: ${event.fault.message}`);
    if (event.type === 'answer' && event.error && event.error.code !== 'superseded')
      this.otherRequests.delete(event.id);
    if (event.type !== 'request' || event.action === 'reset') return;
    if (event.action === 'stop') this.change('interrupted', `Emergency stop by ${event.by}.`);
    else if (this.ownRequestPending && event.by === this.by) this.ownRequestPending = false;
    else {
      // A request is announced before it is checked. The controller refuses a bad one before any microtask runs.
      this.otherRequests.set(event.id, `A ${event.action} request by ${event.by} took over.`);
      queueMicrotask(() => this.yieldToAccepted());
    }
  }

  private yieldToAccepted(): void {
    const [reason] = this.otherRequests.values();
    if (reason !== undefined) this.change('interrupted', reason);
  }

  /** False if the program ended first. Always lets other events in, so that catching up cannot hold up a stop. */
  private async waitUntil(timeS: number): Promise<boolean> {
    while (!hasEnded(this.status)) {
      const waitMs = this.status.state === 'paused' ? LONGEST_SLEEP_MS : (timeS - this.clockS()) * 1000;
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, Math.min(Math.max(0, Math.ceil(waitMs - 1e-6)), LONGEST_SLEEP_MS));
        this.wake = () => {
          clearTimeout(timer);
          resolve();
        };
      });
      if (this.status.state === 'running' && this.clockS() >= timeS - 1e-9) return true;
    }
    return false;
  }

  private async visitAll(): Promise<void> {
    const { points, durationS, atEnd } = this.program;
    for (let next = 0; next < points.length; ) {
      // Nothing may come between the last look at the state and the request.
      if (!(await this.waitUntil(points[next].timeS))) return;
      this.yieldToAccepted();
      if (this.status.state !== 'running') continue;
      const index = this.pointToVisit(next);
      await this.visit(index, index - next);
      next = index + 1;
    }
    await this.waitUntil(durationS);
    this.yieldToAccepted();
    if (hasEnded(this.status)) return;
    if (atEnd === 'park') {
      this.ownRequestPending = true;
      await this.controller.park(this.by);
    }
    this.change('finished');
  }

  private pointToVisit(next: number): number {
    const { points, whenBehind } = this.program;
    const nowS = this.clockS();
    let index = next;
    while (whenBehind === 'skip' && index + 1 < points.length && points[index + 1].timeS <= nowS) index++;
    return index;
  }

  /** The program's own, or half the time to the next point (for the last, from the one before). */
  private toleranceS(index: number): number {
    const { points, toleranceS } = this.program;
    const neighbour = points[index + 1] ?? points[index - 1];
    return toleranceS ?? (neighbour ? Math.abs(neighbour.timeS - points[index].timeS) / 2 : LONE_POINT_TOLERANCE_S);
  }

  private async visit(index: number, skipped: number): Promise<void> {
    const { timeS, ...direction } = this.program.points[index];
    const { band, startsAtMs } = this.program;
    this.ownRequestPending = true;
    await this.controller.scan(band ? { ...direction, band } : direction, this.by);
    // The ramp to the first point may be long, and is no part of the program.
    if (this.status.done === 0 && startsAtMs === null) this.originMs += (this.clockS() - timeS) * 1000;

    const lateS = this.clockS() - timeS;
    const isLate = lateS > this.toleranceS(index);
    const { done, late, worstLagS, latePoints } = this.status;
    this.publish({
      current: direction,
      done: done + 1,
      late: late + Number(isLate),
      skipped: this.status.skipped + skipped,
      worstLagS: Math.max(worstLagS, lateS),
      latePoints:
        isLate && late < MAX_LISTED_LATE_POINTS ? [...latePoints, { index, ...direction, lateS }] : latePoints,
    });
  }
}

/** Starts a program on the array. `by` names it in the controller's requests. */
export function runProgram(controller: Controller, program: Program, by = 'program'): ProgramRun {
  return new ProgramRunner(controller, program, by);
}
