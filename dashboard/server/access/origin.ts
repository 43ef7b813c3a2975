// Keeps other web sites from driving the array through an operator's browser.
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { quote } from '../../../sim/base/input-error.js';
import { HttpError } from '../protocol/http-error.js';

export const SECURITY_HEADERS = {
  'content-security-policy':
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; " +
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'DENY',
  'cache-control': 'no-store',
} as const;

/** A host name or address, without port or brackets. */
export function isLoopback(host: string): boolean {
  return host === 'localhost' || host === '::1' || (isIP(host) === 4 && host.startsWith('127.'));
}

interface Authority {
  readonly name: string;
  readonly port: string;
}

function parseAuthority(text: string | undefined): Authority | undefined {
  const match = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::(\d{1,5}))?$/.exec(text?.toLowerCase() ?? '');
  return match ? { name: match[1] ?? match[2], port: match[3] ?? '' } : undefined;
}

/**
 * Makes the check of a request's `Host` and `Origin`. A foreign name in `Host` means DNS rebinding; an address cannot
 * be rebound, so any is accepted once the server listens beyond loopback. The port is free, for tunnels.
 */
export function originCheck(
  boundHost: string,
  allowedHosts: readonly string[],
): (headers: { host?: string; origin?: string }) => void {
  const isExposed = !isLoopback(boundHost);
  const ownNames = isExposed ? [boundHost, hostname(), `${hostname()}.local`] : [];
  const names = new Set([...ownNames, ...allowedHosts].map((name) => name.toLowerCase()));

  return ({ host, origin }) => {
    const asked = parseAuthority(host);
    if (!asked || !(isLoopback(asked.name) || names.has(asked.name) || (isExposed && isIP(asked.name)))) {
      const fix = 'To use another name, start the server with --allow-host NAME.';
      throw new HttpError(403, 'foreign_host', `This server does not answer to ${quote(host)}. ${fix}`);
    }
    if (origin === undefined) return;
    const page = parseAuthority(/^https?:\/\/(.*)$/.exec(origin)?.[1]);
    const isSameMachine = page && (page.name === asked.name || (isLoopback(page.name) && isLoopback(asked.name)));
    if (!isSameMachine || page.port !== asked.port) {
      throw new HttpError(403, 'foreign_origin', `Requests from pages of ${quote(origin)} are refused.`);
    }
  };
}
