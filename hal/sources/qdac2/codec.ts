/** `QDevil, QDAC-II, 3, 10-1.4`: maker, model, serial number, FPGA and firmware versions. */
export const IDENTITY = /QDevil, ?QDAC-II,[ -~]*\r?\n/i;
export const ERROR_QUERY = 'syst:err:all?\n';
export const OUTPUT_COUNT = 24;
export const NOMINAL_V = { high: 10, low: 2 } as const;

/** About one code of the 20-bit converter in its high range. */
export const STEP_V = 2e-5;

export function quantise(volts: number): number {
  return Number((Math.round(volts / STEP_V) * STEP_V).toFixed(5));
}

export function setCommand(output: number, volts: number): string {
  return `sour${output}:volt ${quantise(volts)}\n`;
}

/** `(@1:24)` for an unbroken run, else `(@1,2,5)`. */
export function channelList(outputs: readonly number[]): string {
  const isRun = outputs.length > 2 && outputs.every((output, index) => output === outputs[0] + index);
  return isRun ? `(@${outputs[0]}:${outputs.at(-1)})` : `(@${outputs.join(',')})`;
}
