import { DeviceError, type DeviceFailure } from '../../../hal/device-error.js';
import { listPorts } from '../../../hal/link/ports.js';
import { messageOf } from '../../../sim/base/input-error.js';

/** An instrument as the rig names it. */
export interface Connected {
  readonly driver: string;
  readonly port?: string;
  readonly baud?: number;
}

const USUAL_BAUD: Readonly<Record<string, string>> = {
  stahl: 'Stahl boxes run at 115200 or 9600',
  qdac2: 'a QDAC-II runs at 921600',
  opendacs: 'OpenDACs boxes run at 115200',
  'bias-board': 'a bias board runs at the rate in its settings.h, 115200 as it comes',
  scpi: 'compare it, and "rtscts", with the interface menu of the instrument',
};

function baudAdvice({ driver, baud }: Connected): string {
  const given = baud === undefined ? 'The rig gives no "baud"' : `The rig says ${baud} baud`;
  return `${given}${Object.hasOwn(USUAL_BAUD, driver) ? `; ${USUAL_BAUD[driver]}` : ''}.`;
}

async function portsPresent(): Promise<string> {
  const paths = (await listPorts().catch(() => [])).map(({ path }) => path);
  return paths.length === 0 ? 'This computer shows no serial port.' : `Ports here: ${paths.slice(0, 8).join(', ')}.`;
}

const EITHER_LINK = {
  'wrong-device': 'It was sent no set command. Check "driver" and "port": ports are renumbered when USB is replugged.',
  overload: 'An output draws too much. Switch off, and look for a short circuit or a diode fitted the wrong way round.',
  tripped: "Check the board's supply, and the DAC's supply and wiring.",
  interlock: 'Close the interlock loop. If you have none, wire the interlock pin to ground.',
  'output-off': 'Switch the output on at the front panel, once its set point is safe for the diodes.',
};

const NETWORK_ADVICE: Partial<Record<DeviceFailure, string>> = {
  ...EITHER_LINK,
  locked: 'Stop that process first. If it is frozen, end it: the source is free as soon as it has gone.',
  'not-found': 'Check the host and the port number, and that the instrument is on, with its socket interface enabled.',
  disconnected: 'Many instruments serve one client at a time. Close any other program that is connected.',
  timeout: 'Check the port number and "driver". Behind a serial server, check the baud rate set in that server.',
  garbled: 'Check the port number and "driver". Behind a serial server, check the baud rate set in that server.',
};

async function serialAdvice(code: DeviceFailure, instrument: Connected): Promise<string | undefined> {
  switch (code) {
    case 'not-found':
      return `Check the cable and the power. ${await portsPresent()} "tcda ports" says more.`;
    case 'permission':
      return 'Join the group that "ls -lL" shows for the port, usually with "sudo usermod -aG dialout $USER", and log in again.';
    case 'locked':
      return 'Close the other program: "tcda serve", a terminal or a notebook. On Linux, "fuser -v" on the port names it.';
    case 'timeout':
      return `The baud rate may be wrong, the box off, or another device on this port. ${baudAdvice(instrument)}`;
    case 'garbled':
      return `Noise usually means a wrong baud rate. ${baudAdvice(instrument)} --trace shows the bytes.`;
    case 'disconnected':
      return 'The port went away while in use. Check the cable and any hub, and switch off USB power saving.';
    case 'rejected':
      return undefined;
    default:
      return EITHER_LINK[code];
  }
}

/** A failure, with its likely cause and what to do. */
export async function explainFailure(error: unknown, instrument: Connected): Promise<UnassignedFinding> {
  if (!(error instanceof DeviceError)) return { level: 'fail', code: 'failed', message: messageOf(error) };
  const { code, message } = error;
  const advice = /^tcp:/i.test(instrument.port ?? '') ? NETWORK_ADVICE[code] : await serialAdvice(code, instrument);
  return { level: 'fail', code, message, advice };
}

/** One thing that `tcda doctor` saw. Only `fail` stops the rig from working. */
export interface DoctorFinding {
  /** A source's name, `analyser`, `beamformer`, `turntable` or `rig`. */
  readonly subject: string;
  readonly level: 'ok' | 'note' | 'fail';
  /** A `DeviceFailure`, or a word for another kind of finding. */
  readonly code: string;
  readonly message: string;
  readonly advice?: string;
}

/** A finding before it is known whose it is. */
export type UnassignedFinding = Omit<DoctorFinding, 'subject'>;
