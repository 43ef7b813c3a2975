import { onTestFinished } from 'vitest';
import { analyserDevice, createVna } from '../../hal/analysers/analysers.js';
import { reflectionOf } from '../../sim/calibration/reflection.js';
import { scriptedPort } from './scripted-port.js';

/** A load whose Γ a test can change: `size`, turning once in 10 GHz. */
export function testLoad(size = 0.5) {
  const load = {
    size,
    gamma: (hz) => ({
      re: load.size * Math.cos((hz * Math.PI) / 5e9),
      im: -load.size * Math.sin((hz * Math.PI) / 5e9),
    }),
    read: (frequencyHz) => reflectionOf(frequencyHz, load.gamma),
  };
  return load;
}

/** A driver on a scripted port, not yet connected. Scripted replies come at once, so deadlines are short. */
export function scriptedAnalyser(driver, script, settings = {}) {
  const device = scriptedPort(script);
  const vna = createVna(driver, { port: device.port, timeoutMs: 20, ...settings });
  onTestFinished(() => vna.close());
  return { ...device, vna };
}

/** Sends literal bytes straight to an emulated analyser, and gives all that it answers, as Latin-1. */
export function talkToAnalyser(driver, load = testLoad()) {
  const device = analyserDevice(driver, load);
  return (request: string) => {
    let answer = '';
    device.receive(Buffer.from(request, 'latin1'), (reply) => {
      answer += typeof reply === 'string' ? reply : Buffer.from(reply).toString('latin1');
    });
    return answer;
  };
}
