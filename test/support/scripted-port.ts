import { onTestFinished } from 'vitest';
import { memoryPorts } from '../../hal/link/transport.js';

let portCount = 0;

/**
 * A port that answers from a table of literal bytes, and shares no code with any emulator. A list gives its replies in
 * turn, and repeats the last. A request that is not in the table gets no reply.
 */
export function scriptedPort(script: Record<string, string | string[]> = {}) {
  const port = `memory://scripted-${++portCount}`;
  const sent: string[] = [];
  const closes: boolean[] = [];
  let host = { onData(_bytes) {}, onLost(_error) {} };
  const say = (text: string) => host.onData(Buffer.from(text, 'latin1'));
  memoryPorts.set(port, (events) => {
    host = events;
    return {
      async write(bytes) {
        const request = bytes.toString('latin1');
        const replies = script[request];
        const reply = Array.isArray(replies) ? (replies.length > 1 ? replies.shift() : replies[0]) : replies;
        sent.push(request);
        if (reply) say(reply);
      },
      async close(discard) {
        closes.push(discard);
      },
    };
  });
  onTestFinished(() => void memoryPorts.delete(port));
  return { port, script, sent, closes, say, lose: (error) => host.onLost(error) };
}

/** A driver's source on a scripted port, not yet connected. Scripted replies come at once, so deadlines are short. */
export function scriptedSource(driver, options, script: Record<string, string | string[]>) {
  const device = scriptedPort(script);
  const source = driver.create({ name: 'box', port: device.port, timeoutMs: 20 }, driver.options.parse(options));
  onTestFinished(() => source.close());
  return { ...device, source, connect: () => source.connect(() => {}) };
}
