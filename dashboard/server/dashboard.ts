import { setMaxListeners } from 'node:events';
import { readFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import type { FastifyBaseLogger } from 'fastify';
import { packagePath } from '../../controller/config/host/package-path.js';
import { openRunLog, type RunLog } from '../../controller/procedures/run-log/run-log.js';
import type { ControllerEvent } from '../../controller/station/state/array-state.js';
import type { Station } from '../../controller/station/station.js';
import { Gate } from './access/gate.js';
import { isLoopback } from './access/origin.js';
import { addRoutes, createApp } from './app.js';
import { alarmPath } from './control/alarm-file.js';
import { CommandArbiter } from './control/command-arbiter.js';
import { History } from './control/history.js';
import { SharedAnalyser } from './jobs/shared-analyser.js';
import { explainListening, urlOf } from './listening.js';
import { Metrics } from './metrics/metrics.js';
import { type DashboardOptions, settingsOf } from './options.js';
import { startRotctld } from './rotctld/server.js';
import { arrayRoutes } from './routes/array.js';
import { calibrationRoutes } from './routes/calibrations.js';
import { controlRoutes } from './routes/control.js';
import { jobRoutes } from './routes/jobs.js';
import { lineCheckRoutes } from './routes/line-checks.js';
import { measurementRoutes } from './routes/measurements.js';
import { monitoringRoutes, openApiRoute } from './routes/monitoring.js';
import { predictionRoutes } from './routes/predictions.js';
import { programRoutes } from './routes/programs.js';
import type { Route } from './routes/route.js';
import { runRoutes } from './routes/runs.js';
import { stationRoute } from './routes/station.js';
import { testRoutes } from './routes/tests.js';
import { Hub } from './stream/hub.js';

/** A running server. */
export interface Dashboard {
  readonly url: string;
  readonly rotctldPort?: number;
  /** Aborts any job, disconnects every client and ends the run log. The station stays open. */
  close(): Promise<void>;
}

interface Services {
  readonly hub: Hub;
  readonly arbiter: CommandArbiter;
  readonly history: History;
  readonly runLog: RunLog;
  readonly metrics: Metrics;
  close(): Promise<void>;
}

/** Wires everything that follows the controller to it. */
function startServices(station: Station, log: FastifyBaseLogger): Services {
  const { controller, rig } = station;
  const hub = new Hub(() => void controller.state);
  const history = new History();
  // Before anything else is published, so that a stream opens with the state.
  hub.publishState(controller.state);
  history.record(controller.state);
  const unsubscribe = controller.subscribe((state) => {
    hub.publishState(state);
    history.record(state);
  });
  const runLog = openRunLog(station, {
    command: 'serve',
    onTrouble: (trouble) => {
      if (trouble === null) return arbiter.alarms.clear('log');
      log.error(trouble);
      arbiter.alarms.raise('log', trouble, true);
    },
  });
  const arbiter = new CommandArbiter({
    controller,
    mounting: rig.mounting,
    maxScanDeg: station.design.maxScanDeg,
    alarmPath: alarmPath(station.dataDir, rig),
    note: runLog.note,
    publish: (message, urgent) => hub.publish(message, urgent),
  });
  const metrics = new Metrics(() => ({ state: controller.state, alarms: arbiter.alarms.list, viewers: hub.size }));
  const observe = (event: ControllerEvent): void => {
    metrics.record(event);
    if (event.type !== 'fault') return;
    const { code, source, message } = event.fault;
    // After the state, so that a terminal names the live lines first.
    queueMicrotask(() => log.warn({ code, source }, message));
  };
  if (controller.state.fault) observe({ type: 'fault', fault: controller.state.fault });
  const stopObserving = controller.observe(observe);
  const close = async (): Promise<void> => {
    await arbiter.close();
    unsubscribe();
    stopObserving();
    await runLog.close();
  };
  return { hub, arbiter, history, runLog, metrics, close };
}

function allRoutes(station: Station, { hub, arbiter, history, metrics }: Services, closing: AbortSignal): Route[] {
  const analyser = new SharedAnalyser(station, closing, (measurement) =>
    hub.publish({ type: 'measurement', measurement }),
  );
  const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string };
  const routes = [
    ...arrayRoutes(arbiter, history),
    stationRoute(station, version),
    ...predictionRoutes(station, closing),
    ...controlRoutes(arbiter),
    ...programRoutes(station, arbiter, closing),
    ...measurementRoutes(arbiter, analyser),
    ...testRoutes(station, arbiter, analyser, closing),
    ...calibrationRoutes(station, arbiter, analyser),
    ...lineCheckRoutes(station, arbiter),
    ...jobRoutes(arbiter),
    ...runRoutes(station.dataDir, closing),
    ...monitoringRoutes(arbiter, metrics),
  ];
  return [...routes, openApiRoute(routes, version)];
}

/** Serves the page, the routes, the stream and, if asked, rotctld for a station, and keeps its run log. */
export async function startDashboard(station: Station, options: DashboardOptions = {}): Promise<Dashboard> {
  const settings = settingsOf(options);
  const { host, port, rotctldHost, rotctldPort } = settings;
  const gate = new Gate(settings.tokens, settings.rateLimit, () => services.arbiter.control.holder);
  const app = createApp(settings);
  const services = startServices(station, app.log);
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  let rotctld: Awaited<ReturnType<typeof startRotctld>> | undefined;
  const close = async (): Promise<void> => {
    closing.abort();
    await Promise.all([app.close(), rotctld?.close()]);
    await services.close();
  };
  try {
    addRoutes(app, allRoutes(station, services, closing.signal), { ...services, gate });
    await app.ready();
    if (rotctldPort !== undefined) {
      rotctld = await startRotctld(rotctldHost, rotctldPort, {
        arbiter: services.arbiter,
        gate,
        asTracker: settings.rotctldTracker,
      }).catch(explainListening(rotctldHost, rotctldPort));
      if (!isLoopback(rotctldHost)) app.log.warn(`Anyone who can reach ${rotctldHost}:${rotctld.port} can steer.`);
    }
    await app.listen({ host, port }).catch(explainListening(host, port));
  } catch (error) {
    await close();
    throw error;
  }
  return { url: urlOf(host, (app.server.address() as AddressInfo).port), rotctldPort: rotctld?.port, close };
}
