import { Command } from 'commander';
import { modelCautions } from '../../controller/config/design/cautions.js';
import { closeBeforeExit } from '../../controller/station/shutdown.js';
import { type Dashboard, startDashboard } from '../../dashboard/server/dashboard.js';
import { requireFreePorts } from '../../dashboard/server/listening.js';
import { DASHBOARD_FLAGS, type DashboardFlags, dashboardOptions } from '../../dashboard/server/options.js';
import { powerOption } from '../options/quantity.js';
import { readRigFlags } from '../options/rig.js';
import { addStationFlags, openReportingStation, type StationFlags } from '../session/station-session.js';
import { printProgress, printResult } from '../terminal/output.js';

const BACKENDS = { simulated: 'a simulated array', emulated: 'emulated instruments', hardware: 'hardware' } as const;

async function serve(flags: StationFlags & DashboardFlags): Promise<void> {
  const settings = dashboardOptions(flags);
  await requireFreePorts(settings);
  const station = await openReportingStation(await readRigFlags(flags), flags);
  let dashboard: Dashboard | undefined;
  // The array first: viewers see it park, and the run log records it.
  const close = (): Promise<void> => station.close().finally(() => dashboard?.close());
  closeBeforeExit(close, { signalIsSuccess: true, report: printProgress });
  try {
    dashboard = await startDashboard(station, settings);
  } catch (error) {
    await close().catch((trouble: Error) => printProgress(trouble.message));
    throw error;
  }
  for (const caution of modelCautions(station.design)) printProgress(caution);
  const { url, rotctldPort = null } = dashboard;
  const { backend, design, calibration } = station.controller.state;
  printResult(flags, { url, rotctldPort, backend, design, calibration }, () =>
    [
      `Driving ${BACKENDS[backend]} with design ${design}, ${calibration ? `calibration ${calibration}` : 'uncalibrated'}.`,
      ...(rotctldPort === null ? [] : [`rotctld listens on ${settings.rotctldHost}:${rotctldPort}.`]),
      `Open ${url}`,
    ].join('\n'),
  );
}

export function define(): Command {
  const command = addStationFlags(new Command('serve').description('run the controller and its dashboard'));
  for (const flag of DASHBOARD_FLAGS) command.option(...flag);
  return command.addOption(powerOption()).action(serve);
}
