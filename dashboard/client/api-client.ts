import type { Plan } from '../../controller/planning/plan.js';
import type { ArrayState } from '../../controller/station/state/array-state.js';
import { InputError, quote } from '../../sim/base/input-error.js';
import type { Beam } from '../../sim/beam/beam.js';
import type { Distortion } from '../../sim/distortion/distortion.js';
import type {
  Alarm,
  CalibrationBody,
  Calibrations,
  ConeMap,
  Control,
  DistortionBody,
  ErrorBody,
  ErrorCode,
  HistoryPoint,
  Job,
  MeasurementMessage,
  PatternBody,
  PredictedSweep,
  ProgramPreview,
  ProgramRequest,
  ReplayPage,
  Run,
  ScanBody,
  Session,
  StationInfo,
  SweepRequest,
  TestRequest,
} from '../server/protocol/messages.js';

/** A park may ramp for a long time before it is answered. */
const TIMEOUT_MS = 120_000;

/** The server refused a request, or gave no answer (`unreachable`), or gave one that is not its own (`failed`). */
export class ApiError extends Error {
  override readonly name = 'ApiError';

  constructor(
    readonly code: ErrorCode | 'unreachable' | 'failed',
    message: string,
    /** The HTTP status, if a route answered. */
    readonly status?: number,
    options?: { cause?: unknown },
  ) {
    super(message, options);
  }
}

/** Where a `tcda serve` is, and who is calling it. */
export interface ClientOptions {
  /** Such as `http://127.0.0.1:8080`, with any path that a proxy adds. */
  readonly url: string;
  /** Read afresh for each request. */
  readonly token?: string | null;
  /** Names the caller in the run log and as the holder of control. */
  readonly name?: string;
}

/** The JSON routes under `/api/v1/`, each as a function from its body to its answer. */
export interface Routes {
  'GET state': () => ArrayState;
  'POST scan': (body: ScanBody) => Plan;
  'POST park': () => ArrayState;
  'POST stop': () => ArrayState;
  'POST reset': () => ArrayState;
  'GET history': () => { points: HistoryPoint[] };
  'GET station': () => StationInfo;
  'GET session': () => Session;
  'GET control': () => Control;
  'POST control': (body?: { takeover?: boolean }) => Control;
  'DELETE control': () => Control;
  'GET alarms': () => { alarms: Alarm[] };
  'POST alarms/acknowledge': (body?: { ids?: number[] }) => { alarms: Alarm[] };
  'POST programs': (body: ProgramRequest) => Job;
  'POST programs/check': (body: ProgramRequest) => ProgramPreview;
  'GET tests/example': () => { plan: string };
  'POST tests': (body: TestRequest) => Job;
  'GET calibrations': () => Calibrations;
  'POST calibrations': (body?: CalibrationBody) => Job;
  'POST calibrations/rollback': (body?: { takeover?: boolean }) => Job;
  [use: `POST calibrations/${string}/use`]: (body?: { takeover?: boolean }) => Job;
  'GET jobs': () => { jobs: Job[] };
  [job: `GET jobs/${number}` | `POST jobs/${number}/${'pause' | 'resume' | 'abort'}`]: () => Job;
  [map: `GET cone-map${string}`]: () => ConeMap;
  'POST sweep': (body: SweepRequest) => PredictedSweep;
  'POST pattern': (body: PatternBody) => Beam;
  'POST distortion': (body: DistortionBody) => Distortion;
  'POST measure': (body?: Pick<ScanBody, 'band'>) => MeasurementMessage;
  'GET measurement': () => { measurement: MeasurementMessage | null };
  'GET runs': () => { runs: Run[]; unreadable: string[] };
  [frames: `GET runs/${string}/frames${string}`]: () => ReplayPage;
}

/** How to send a request. */
export interface ApiCall {
  /** GET without a body and POST with one, unless given. */
  readonly method?: string;
  readonly body?: unknown;
  readonly timeoutMs?: number;
}

/** The routes of a running `tcda serve`. A request that fails rejects with an `ApiError`. */
export class ApiClient {
  /** The address of `/api/v1/`. */
  readonly root: string;

  constructor(readonly options: ClientOptions) {
    const { url } = options;
    const withScheme = url.includes('://') ? url : `http://${url}`;
    const parsed = URL.canParse(withScheme) ? new URL(withScheme) : undefined;
    if (!parsed || !/^https?:$/.test(parsed.protocol) || parsed.username) {
      throw new InputError('The URL must be an address such as http://127.0.0.1:8080, with no token in it.');
    }
    this.root = `${parsed.origin}${parsed.pathname.replace(/\/$/, '')}/api/v1/`;
  }

  /** Calls a JSON route, as in `call('POST scan', { thetaDeg: 30, phiDeg: 0 })`. */
  async call<Name extends keyof Routes>(
    route: Name,
    ...[body]: Parameters<Routes[Name]>
  ): Promise<ReturnType<Routes[Name]>> {
    const [method] = route.split(' ');
    const response = await this.request(route.slice(method.length + 1), { method, body });
    return response.json().catch(() => {
      throw this.#notOurServer(response);
    }) as Promise<ReturnType<Routes[Name]>>;
  }

  /** Calls any route, one that answers with a file included. */
  async request(path: string, { method, body, timeoutMs = TIMEOUT_MS }: ApiCall = {}): Promise<Response> {
    const { name, token } = this.options;
    const response = await fetch(this.root + path, {
      method: method ?? (body === undefined ? 'GET' : 'POST'),
      headers: {
        ...(name && { 'X-Tcda-Client': name }),
        ...(token && { Authorization: `Bearer ${token}` }),
        ...(body !== undefined && { 'Content-Type': 'application/json' }),
      },
      body: JSON.stringify(body),
      redirect: 'error',
      signal: AbortSignal.timeout(timeoutMs),
    }).catch((error: Error) => {
      throw new ApiError('unreachable', 'The controller did not answer.', undefined, { cause: error.cause ?? error });
    });
    if (response.ok) return response;
    const answer = (await response.json().catch(() => null)) as Partial<ErrorBody> | null;
    if (!answer?.error?.message) throw this.#notOurServer(response);
    throw new ApiError(answer.error.code, answer.error.message, response.status);
  }

  #notOurServer({ status }: Response): ApiError {
    const origin = quote(new URL(this.root).origin);
    return new ApiError('failed', `${origin} does not answer as "tcda serve" does (HTTP ${status}).`, status);
  }
}
