import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import { type ArrayState, type ControllerEvent, STATE_NAMES } from '../../../controller/station/state/array-state.js';
import type { Alarm } from '../protocol/messages.js';

/** What the gauges show, read at each scrape. */
export type Readings = () => {
  readonly state: ArrayState;
  readonly alarms: readonly Alarm[];
  readonly viewers: number;
};

export interface Collector {
  record(event: ControllerEvent): void;
  render(): Promise<string>;
}

/** A value that is not known has no sample, rather than a 0. */
type Sample = readonly [value: number | null | undefined, labels?: Record<string, string>];
type GaugeDefinition = readonly [name: string, help: string, labelNames: string[], samples: Sample[]];

const DURATION_BUCKETS_S = [0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10];

function gaugesOf({ state, alarms, viewers }: ReturnType<Readings>): GaugeDefinition[] {
  const { plan, channels, design, backend, calibration } = state;
  const unacknowledged = alarms.filter(({ acknowledgedBy }) => acknowledgedBy === null);
  const byChannel = (key: 'commandedV' | 'readBackV'): Sample[] =>
    channels.map((channel) => [channel[key], { channel: channel.name }]);
  const info = { design, backend, calibration: calibration ?? '' };
  const states = STATE_NAMES.map((name): Sample => [Number(name === state.state), { state: name }]);
  return [
    ['tcda_info', 'What is being driven', Object.keys(info), [[1, info]]],
    ['tcda_state', '1 for the state that the array is in', ['state'], states],
    ['tcda_transmit_permit', '1 while transmitting is permitted', [], [[Number(state.transmitPermit)]]],
    ['tcda_theta_degrees', 'Scan angle from broadside', [], [[plan?.thetaDeg]]],
    ['tcda_phi_degrees', 'Scan angle from the dipole axis', [], [[plan?.phiDeg]]],
    ['tcda_predicted_worst_vswr', 'Worst predicted VSWR in the band', [], [[plan?.prediction.worstVswr]]],
    ['tcda_predicted_min_efficiency', 'Least predicted efficiency', [], [[plan?.prediction.minEfficiency]]],
    [
      'tcda_predicted_min_co_polar_efficiency',
      'Least predicted co-polar efficiency',
      [],
      [[plan?.prediction.minCoPolarEfficiency]],
    ],
    [
      'tcda_max_power_dbm',
      'The most RF power at each element that the bias has room for',
      [],
      [[plan?.rf.maxPowerDbm]],
    ],
    ['tcda_channel_commanded_volts', 'Commanded, at the array', ['channel'], byChannel('commandedV')],
    ['tcda_channel_read_back_volts', 'Read back, at the array', ['channel'], byChannel('readBackV')],
    ['tcda_unacknowledged_alarms', 'Alarms waiting for acknowledgement', [], [[unacknowledged.length]]],
    ['tcda_stream_clients', 'Open streams', [], [[viewers]]],
    ['process_resident_memory_bytes', 'Resident memory', [], [[process.memoryUsage.rss()]]],
    ['process_start_time_seconds', 'Start of the process, in Unix time', [], [[performance.timeOrigin / 1000]]],
  ];
}

function gaugeRegistry(definitions: readonly GaugeDefinition[]): Registry {
  const registry = new Registry();
  for (const [name, help, labelNames, samples] of definitions) {
    const known = samples.filter(([value]) => typeof value === 'number');
    if (known.length === 0) continue;
    const gauge = new Gauge({ name, help, labelNames, registers: [registry] });
    for (const [value, labels = {}] of known) gauge.set(labels, Number(value));
  }
  return registry;
}

export function createCollector(readings: Readings): Collector {
  const totals = new Registry();
  const registers = [totals];
  const requests = new Counter({
    name: 'tcda_requests_total',
    help: 'Requests that reached the controller, by outcome: ok or an error code',
    labelNames: ['action', 'outcome'],
    registers,
  });
  const faults = new Counter({ name: 'tcda_faults_total', help: 'Faults', labelNames: ['code'], registers });
  const duration = new Histogram({
    name: 'tcda_scan_duration_seconds',
    help: 'From a scan request to settled bias',
    buckets: DURATION_BUCKETS_S,
    registers,
  });
  return {
    record(event) {
      if (event.type === 'fault') faults.inc({ code: event.fault.code });
      if (event.type !== 'answer') return;
      requests.inc({ action: event.action, outcome: event.error?.code ?? 'ok' });
      if (event.action === 'scan' && !event.error) duration.observe(event.elapsedMs / 1000);
    },
    render: () => Registry.merge([gaugeRegistry(gaugesOf(readings())), totals]).metrics(),
  };
}
