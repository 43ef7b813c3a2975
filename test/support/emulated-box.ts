import { onTestFinished } from 'vitest';
import { findDriver } from '../../hal/sources/drivers.js';
import { emulateSource } from '../../hal/sources/emulators.js';

/** A driver's emulator, with a meter on its terminals. It closes when the test ends. */
export async function emulatedBox(name: string, given: object, serving = {}) {
  const driver = await findDriver(name);
  const options = driver.options.parse(given);
  const terminalsV = new Map<number, number>();
  const load = { drive: (output, volts) => void terminalsV.set(output, volts), isOverloaded: () => false };
  const emulator = await emulateSource({ driver: name, options, load, on: 'memory', ...serving });
  onTestFinished(() => emulator.close());
  const sourceFor = (settings = {}) => {
    const source = driver.create({ name, port: emulator.port, timeoutMs: 10_000, ...settings }, options);
    onTestFinished(() => source.close());
    return source;
  };
  return { emulator, terminalsV, sourceFor };
}

/** Sends literal bytes straight to an emulated device, and gives all that it answers. */
export function talkTo(create, options) {
  const terminalsV = new Map<number, number>();
  const device = create(options, {
    drive: (output, volts) => terminalsV.set(output, volts),
    isOverloaded: () => false,
  });
  const ask = (request: string) => {
    let answer = '';
    device.receive(Buffer.from(request, 'latin1'), (reply) => {
      answer += reply;
    });
    return answer;
  };
  return { device, terminalsV, ask };
}
