// A driver of your own. This one speaks a little of the QDAC-II's protocol, so that it can be tried on that emulator:
//   tcda emulate qdac2 --tcp 5025
//   NODE_OPTIONS='--import ./own-driver.mjs' tcda doctor --rig own-driver.yaml
import { askLine, DeviceError, linkedSource, numberOutputs, parseDecimal, registerDriver } from 'tcda-controller';

async function check(wire) {
  const reply = await askLine(wire, 'syst:err:all?\n');
  if (!reply.startsWith('0,')) throw new DeviceError('rejected', `The box reports ${JSON.stringify(reply)}.`);
}

async function write(wire, levels) {
  for (const [output, volts] of levels) await wire.send(`sour${output}:volt ${volts.toFixed(3)}\n`);
  // These commands have no reply; the answer to a query proves that they ran.
  await check(wire);
}

async function read(wire, outputs) {
  const levels = new Map();
  for (const output of outputs) {
    const volts = parseDecimal(await askLine(wire, `sour${output}:volt?\n`));
    if (volts === undefined) throw new DeviceError('garbled', `The level of output ${output} is not a number.`);
    levels.set(output, volts);
  }
  return levels;
}

async function identify(wire) {
  const [line] = await wire.greet({ request: '*IDN?\n', reply: /QDevil.*\n/, device: 'my box' });
  const range = { outputs: numberOutputs(1, 24), minV: -10, maxV: 10, stepV: 0.001 };
  const info = { ...range, identity: line.trim(), readBack: 'setpoint', toleranceV: 0.001 };
  return { info, quantise: (volts) => Math.round(volts * 1000) / 1000, write, read, check };
}

registerDriver('my-box', { create: (settings) => linkedSource(settings, { baud: 921_600, identify }) });
