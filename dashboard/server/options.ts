import { InputError, quote } from '../../sim/base/input-error.js';
import { isLoopback } from './access/origin.js';
import { checkTokens, readTokenFile, type Token, tokensFromEnvironment } from './access/tokens.js';

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'];

/** Where `startDashboard` listens, and whom it lets in. */
export interface DashboardOptions {
  /** Anything but loopback needs `tokens`. Default: 127.0.0.1. */
  readonly host?: string;
  /** 0 picks a free one. Default: 8080. */
  readonly port?: number;
  /** With any token set, every API request needs one, from loopback too. */
  readonly tokens?: readonly Token[];
  /** Further names that the server is reached by. Needs `tokens`. */
  readonly allowedHosts?: readonly string[];
  /** Requests a second for each token and address; 0 lifts the limit. */
  readonly rateLimit?: number;
  /** Serves Hamlib's rotctld protocol on this port. */
  readonly rotctldPort?: number;
  /** rotctld has no login, so it stays on 127.0.0.1, whatever `host` is, unless this says otherwise. */
  readonly rotctldHost?: string;
  /** Follows a satellite tracker outside the cone too, with the permit off there. Needs `rotctldPort`. */
  readonly rotctldTracker?: boolean;
  /** For the diagnostic log on standard error. Default: warn. */
  readonly logLevel?: string;
}

export type Settings = Required<Omit<DashboardOptions, 'rotctldPort'>> & Pick<DashboardOptions, 'rotctldPort'>;

/** The command-line flags, as commander takes them. */
export const DASHBOARD_FLAGS: readonly (readonly [flags: string, description: string])[] = [
  ['--host <address>', 'where to listen; anything but loopback needs a token (default: 127.0.0.1)'],
  ['--port <port>', '0 picks a free one (default: 8080)'],
  ['--token-file <file>', 'lines of ROLE NAME TOKEN; or set TCDA_OPERATOR_TOKEN and TCDA_VIEWER_TOKEN'],
  ['--allow-host <names...>', 'further names that the server is reached by, such as that of a proxy'],
  ['--rate-limit <count>', 'requests a second for each client; 0 lifts the limit (default: 10000)'],
  ['--rotctld-port <port>', "serve Hamlib's rotctld protocol, usually on 4533"],
  ['--rotctld-host <address>', 'let rotctld, which has no login, listen beyond loopback'],
  ['--rotctld-tracker', 'follow a satellite tracker outside the cone too, with the permit off there'],
  ['--log-level <level>', `${LOG_LEVELS.join(', ')} (default: warn)`],
];

export interface DashboardFlags extends Pick<DashboardOptions, 'host' | 'rotctldHost' | 'rotctldTracker' | 'logLevel'> {
  readonly port?: string;
  readonly tokenFile?: string;
  readonly allowHost?: readonly string[];
  readonly rateLimit?: string;
  readonly rotctldPort?: string;
}

function wholeNumber(given: string | undefined, flag: string, most: number): number | undefined {
  if (given === undefined) return undefined;
  if (/^\d+$/.test(given) && Number(given) <= most) return Number(given);
  throw new InputError(`${flag} must be a whole number from 0 to ${most}; got ${quote(given)}.`);
}

/** What the flags and the environment mean. Call it before opening a rig, so that a mistake moves nothing. */
export function dashboardOptions(flags: DashboardFlags, environment: NodeJS.ProcessEnv = process.env): Settings {
  return settingsOf({
    host: flags.host,
    port: wholeNumber(flags.port, '--port', 65535),
    tokens: [...tokensFromEnvironment(environment), ...(flags.tokenFile ? readTokenFile(flags.tokenFile) : [])],
    allowedHosts: flags.allowHost,
    rateLimit: wholeNumber(flags.rateLimit, '--rate-limit', 1_000_000),
    rotctldPort: wholeNumber(flags.rotctldPort, '--rotctld-port', 65535),
    rotctldHost: flags.rotctldHost,
    rotctldTracker: flags.rotctldTracker,
    logLevel: flags.logLevel,
  });
}

/** Fills in the defaults, and refuses options that would let others in without a token. */
export function settingsOf(options: DashboardOptions): Settings {
  const { host = '127.0.0.1', port = 8080, tokens = [], allowedHosts = [], rateLimit = 10_000 } = options;
  const { rotctldPort, rotctldHost = '127.0.0.1', rotctldTracker = false, logLevel = 'warn' } = options;
  checkTokens(tokens);
  const exposure = isLoopback(host) ? allowedHosts[0] : host;
  if (exposure !== undefined && tokens.length === 0) {
    const fix = 'Set TCDA_OPERATOR_TOKEN or give --token-file.';
    throw new InputError(`Serving as ${quote(exposure)} reaches beyond this machine, so it needs a token. ${fix}`);
  }
  if (rotctldHost === '') throw new InputError('--rotctld-host is empty.');
  if (rotctldPort === undefined && !isLoopback(rotctldHost))
    throw new InputError('--rotctld-host needs --rotctld-port.');
  if (rotctldPort === undefined && rotctldTracker) throw new InputError('--rotctld-tracker needs --rotctld-port.');
  if (!LOG_LEVELS.includes(logLevel)) {
    throw new InputError(`--log-level must be one of ${LOG_LEVELS.join(', ')}; got ${quote(logLevel)}.`);
  }
  return { host, port, tokens, allowedHosts, rateLimit, rotctldPort, rotctldHost, rotctldTracker, logLevel };
}
