// Bench supplies by model, each in the keys that a rig would use. The commands are those of the makers' examples,
// PyMeasure, QCoDeS and libsigrok. Current limits are left as the front panel has them.

interface SupplyModel {
  /** On a serial port, as the supply is shipped. */
  readonly baud?: number;
  readonly options: {
    /** In capitals. */
    readonly identity: string;
    readonly outputs: number;
    readonly minV?: number;
    readonly maxV: number;
    readonly outputMaxV?: readonly number[];
    readonly commands: Readonly<Record<string, unknown>>;
    readonly [key: string]: unknown;
  };
}

const KEITHLEY_223X = {
  connect: ['SYST:REM'],
  close: 'SYST:LOC',
  select: 'INST:NSEL {output}',
  set: 'VOLT {volts}',
  read: 'MEAS:VOLT? CH{output}',
  // A plain OUTP would switch all three.
  enable: ['CHAN:OUTP 1'],
  state: 'CHAN:OUTP?',
};

export const MODEL_NAMES = [
  'SPD3303X',
  '2230',
  '2231A',
  'PL303-P',
  'KA3005P',
  '2400',
  'E36312A',
  'DP832',
  'HMP4040',
] as const;
export type SupplyName = (typeof MODEL_NAMES)[number];

export const MODELS: Readonly<Record<SupplyName, SupplyModel>> = {
  SPD3303X: {
    options: {
      identity: 'SPD3303X',
      outputs: 2,
      maxV: 32,
      // The step of the X-E, which answers to the same name.
      stepV: 0.01,
      pauseMs: 100,
      commands: {
        set: 'CH{output}:VOLT {volts}',
        read: 'MEAS:VOLT? CH{output}',
        enable: ['OUTP CH{output},ON'],
        state: { query: 'SYST:STAT?', format: 'hex', onBits: [4, 5] },
      },
    },
  },
  '2230': {
    baud: 9600,
    options: { identity: '2230', outputs: 3, maxV: 30, outputMaxV: [30, 30, 6], commands: KEITHLEY_223X },
  },
  '2231A': {
    baud: 9600,
    options: {
      identity: '2231A',
      outputs: 3,
      maxV: 30,
      outputMaxV: [30, 30, 5],
      stepV: 0.01,
      toleranceV: 0.05,
      commands: KEITHLEY_223X,
    },
  },
  'PL303-P': {
    baud: 9600,
    options: {
      identity: 'PL303',
      outputs: 1,
      maxV: 30,
      toleranceV: 0.05,
      readBack: 'measured',
      commands: {
        close: 'LOCAL',
        set: 'V{output} {volts}',
        // EER? does not report a command that was not understood.
        setPoint: 'V{output}?',
        read: 'V{output}O?',
        enable: ['OP{output} 1'],
        state: 'OP{output}?',
        errors: 'EER?',
      },
    },
  },
  KA3005P: {
    baud: 9600,
    options: {
      identity: 'KA3005P',
      outputs: 1,
      maxV: 30,
      stepV: 0.01,
      toleranceV: 0.05,
      readBack: 'measured',
      lineEnd: 'none',
      levelWidth: 5,
      pauseMs: 80,
      commands: {
        set: 'VSET{output}:{volts}',
        setPoint: 'VSET{output}?',
        read: 'VOUT{output}?',
        enable: ['OUT1'],
        state: { query: 'STATUS?', format: 'byte', onBits: [6] },
        errors: false,
      },
    },
  },
  '2400': {
    baud: 9600,
    options: {
      identity: 'MODEL 2400',
      outputs: 1,
      minV: -200,
      maxV: 200,
      stepV: 0.005,
      toleranceV: 0.1,
      readBack: 'measured',
      lineEnd: 'cr',
      commands: {
        // Without the first, a reading only repeats the set point.
        connect: [':SENS:FUNC "VOLT"', ':FORM:ELEM VOLT', ':TRIG:COUN 1'],
        set: ':SOUR:VOLT:LEV {volts}',
        read: ':READ?',
        enable: [':SOUR:FUNC VOLT', ':SOUR:VOLT:RANG 200', ':OUTP:STAT 1'],
        state: ':OUTP:STAT?',
        errors: ':SYST:ERR?',
      },
    },
  },
  E36312A: {
    options: {
      identity: 'E36312A',
      outputs: 3,
      maxV: 25,
      outputMaxV: [6, 25, 25],
      commands: {
        set: 'VOLT {volts},(@{output})',
        read: 'MEAS:VOLT? (@{output})',
        enable: ['OUTP 1,(@{output})'],
        state: 'OUTP? (@{output})',
      },
    },
  },
  DP832: {
    baud: 9600,
    options: {
      identity: 'DP832',
      outputs: 3,
      maxV: 30,
      outputMaxV: [30, 30, 5],
      // Without the high-resolution option.
      stepV: 0.01,
      toleranceV: 0.05,
      commands: {
        set: ':SOUR{output}:VOLT {volts}',
        read: ':MEAS:VOLT? CH{output}',
        enable: [':OUTP CH{output},ON'],
        state: ':OUTP? CH{output}',
        errors: ':SYST:ERR?',
      },
    },
  },
  HMP4040: {
    options: {
      identity: 'HMP4040',
      outputs: 4,
      maxV: 32,
      rtscts: true,
      commands: {
        connect: ['SYST:REM'],
        close: 'SYST:LOC',
        select: 'INST:NSEL {output}',
        set: 'VOLT {volts}',
        read: 'MEAS:VOLT?',
        enable: ['OUTP:SEL 1', 'OUTP:GEN 1'],
        state: ['OUTP:SEL?', 'OUTP:GEN?'],
      },
    },
  },
};
