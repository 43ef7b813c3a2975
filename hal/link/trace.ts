import type { WireTrace } from '../bias-source.js';
import { toBytes } from './transport.js';

const ESCAPES: Readonly<Record<string, string>> = { '\r': '\\r', '\n': '\\n', '\\': '\\\\' };

/** Bytes as printable ASCII, the others as `\r`, `\n` or `\xNN`. */
export function escapeBytes(data: string | Uint8Array): string {
  return toBytes(data)
    .toString('latin1')
    .replace(/[^ -~]|\\/g, (byte) => ESCAPES[byte] ?? `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** A request or reply as it may stand in a message: short, escaped and in quotes. */
export function quoteBytes(data: string | Uint8Array): string {
  return `"${escapeBytes(data.slice(0, 60))}${data.length > 60 ? '…' : ''}"`;
}

/** Prints each chunk as `  12.345 hv > IDN\r`: seconds since the process started, `>` sent, `<` received. */
export function traceTo(print: (line: string) => void, name: string): WireTrace {
  return (direction, bytes) => {
    const seconds = (performance.now() / 1000).toFixed(3).padStart(8);
    print(`${seconds} ${name} ${direction === 'sent' ? '>' : '<'} ${escapeBytes(bytes)}`);
  };
}
