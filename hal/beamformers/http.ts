import { once } from 'node:events';
import { type ClientRequest, request as plainRequest } from 'node:http';
import { request as secureRequest } from 'node:https';
import { connect } from 'node:net';
import { z } from 'zod';
import { quote } from '../../sim/base/input-error.js';
import type { Beamformer, BeamformerDriver, Steering } from '../beamformer.js';
import { DeviceError } from '../device-error.js';

/** Hanging up does not recall a request, so one that has missed its deadline is listened to for this much longer. */
const LATE_ANSWER_MS = 30_000;
const KEPT_CHARACTERS = 1000;
const ACCEPTED_ONLY = 202;

function isWebAddress(text: string): boolean {
  return /^https?:\/\//i.test(text) && URL.canParse(text);
}

const httpOptions = z.strictObject({
  url: z.string().refine(isWebAddress, { error: 'must be an address such as http://127.0.0.1:9000/steer.' }),
  tokenVariable: z
    .string()
    .regex(/^[A-Za-z_]\w*$/, { error: 'must be the name of an environment variable, not the token itself.' })
    .optional(),
});

type HttpOptions = z.output<typeof httpOptions>;

class HttpBeamformer implements Beamformer {
  readonly #url: URL;
  /** Without any password or query, since messages reach viewers and logs. */
  readonly #shown: string;
  #open?: ClientRequest;

  constructor(private readonly options: HttpOptions) {
    this.#url = new URL(options.url);
    this.#shown = this.#url.origin + this.#url.pathname;
  }

  steer(steering: Steering, signal: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      const send = this.#url.protocol === 'https:' ? secureRequest : plainRequest;
      const headers = { 'Content-Type': 'application/json', ...this.#authorisation() };
      const request = send(this.#url, { method: 'POST', headers, agent: false });
      this.#open = request;
      let timer: NodeJS.Timeout | undefined;
      const giveUp = (): void => {
        timer = setTimeout(() => request.destroy(), request.socket?.connecting === false ? LATE_ANSWER_MS : 0).unref();
      };
      signal.addEventListener('abort', giveUp);
      request.on('close', () => {
        clearTimeout(timer);
        signal.removeEventListener('abort', giveUp);
      });
      request.on('error', (error) => reject(this.#unreachable(error)));
      request.on('response', (response) => {
        const { statusCode: status = 0 } = response;
        let body = '';
        response.setEncoding('utf8').on('data', (text: string) => {
          if (body.length < KEPT_CHARACTERS) body += text;
        });
        response.on('error', (error) => reject(this.#unreachable(error)));
        response.on('end', () => {
          if (status >= 200 && status < 300 && status !== ACCEPTED_ONLY) return resolve();
          const said = body.trim() === '' ? '' : `: ${quote(body.trim())}`;
          const why = status === ACCEPTED_ONLY ? ', which does not say that the beam is there' : said;
          reject(new DeviceError('rejected', `${this.#shown} answered HTTP ${status}${why}.`));
        });
      });
      request.end(JSON.stringify(steering));
    });
  }

  async identify(signal: AbortSignal): Promise<string> {
    this.#authorisation();
    const { hostname, port, protocol } = this.#url;
    const socket = connect(Number(port || (protocol === 'https:' ? 443 : 80)), hostname.replace(/^\[|\]$/g, ''));
    try {
      await once(socket, 'connect', { signal });
    } catch (error) {
      throw this.#unreachable(error as Error);
    } finally {
      socket.destroy();
    }
    return `${this.#shown} takes connections. No request was sent.`;
  }

  close(): void {
    this.#open?.destroy();
  }

  #authorisation(): { Authorization?: string } {
    const { tokenVariable } = this.options;
    if (tokenVariable === undefined) return {};
    const token = process.env[tokenVariable]?.trim();
    if (!token) throw new DeviceError('permission', `The environment variable ${tokenVariable} holds no token.`);
    return { Authorization: `Bearer ${token}` };
  }

  #unreachable({ code, message }: NodeJS.ErrnoException): DeviceError {
    return new DeviceError('not-found', `${this.#shown} gave no answer (${code ?? message}).`);
  }
}

/** POSTs each `Steering` as JSON. The server answers once the beam is there. */
export const httpBeamformer: BeamformerDriver<HttpOptions> = {
  options: httpOptions,
  create: (_settings, options) => new HttpBeamformer(options),
};
