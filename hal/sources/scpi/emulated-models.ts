// The firmware of each model, written apart from the driver's templates.
import {
  choiceArgument,
  numberArgument,
  type ScpiCommands,
  ScpiError,
  switchArgument,
} from '../../emulation/scpi-parser.js';
import type { EmulatedSupply } from './emulated-supply.js';
import type { SupplyName } from './models.js';

export interface EmulatedModel {
  identity(serial: string): string;
  /** Of each output. */
  readonly maxV: readonly number[];
  readonly minV?: number;
  /** Default: LF. */
  readonly replyEnd?: string;
  readonly hasGeneralSwitch?: boolean;
  /** For a model whose commands have no line end: matches the first one, once it is whole. */
  readonly wholeCommand?: RegExp;
  /** @param takeError Gives the oldest error as SCPI words it. */
  commands(supply: EmulatedSupply, takeError: () => string): ScpiCommands;
}

const accepted = (): void => {};

function selecting(supply: EmulatedSupply): ScpiCommands {
  return {
    'INSTrument:NSELect': (text) => (supply.selected = supply.outputOf(text)),
    'INSTrument:NSELect?': () => supply.selected,
    '[SOURce:]VOLTage': (text) => supply.set(supply.selected, text),
    '[SOURce:]VOLTage?': () => supply.setPointV(supply.selected).toFixed(3),
  };
}

function hmp(supply: EmulatedSupply): ScpiCommands {
  const limitA = (): number => supply.settings.get(`limit ${supply.selected}`) ?? 1;
  return {
    ...selecting(supply),
    'SYSTem:REMote': accepted,
    'SYSTem:LOCal': accepted,
    '[SOURce:]CURRent': (text) => supply.settings.set(`limit ${supply.selected}`, numberArgument(text, 0, 10)),
    '[SOURce:]CURRent?': () => limitA().toFixed(4),
    'MEASure:VOLTage?': () => supply.measuredV(supply.selected).toFixed(3),
    'MEASure:CURRent?': () => (supply.bank.isOverloaded(supply.selected) ? limitA() : 0).toFixed(4),
    'OUTPut:SELect': (text) => supply.switch(supply.selected, switchArgument(text)),
    'OUTPut:SELect?': () => Number(supply.isOn(supply.selected)),
    'OUTPut:GENeral': (text) => supply.switchGeneral(switchArgument(text)),
    'OUTPut:GENeral?': () => Number(supply.generalOn),
  };
}

function siglent(supply: EmulatedSupply, takeError: () => string): ScpiCommands {
  return {
    'CH#:VOLTage': (text, output = 1) => supply.set(supply.outputOf(output), text),
    'CH#:VOLTage?': (_, output = 1) => supply.setPointV(supply.outputOf(output)).toFixed(3),
    'MEASure:VOLTage?': (text) => supply.measuredV(supply.outputOf(text)).toFixed(3),
    OUTPut: (text) => supply.switch(supply.outputOf(text.split(',')[0]), switchArgument(text.split(',')[1] ?? '')),
    'SYSTem:STATus?': () => `0x${(4 + 16 * Number(supply.isOn(1)) + 32 * Number(supply.isOn(2))).toString(16)}`,
    'SYSTem:ERRor?': () => takeError().replace(/, "(.*)"/, '  $1'),
  };
}

/** It takes a level only under remote control. */
function keithley223x(supply: EmulatedSupply): ScpiCommands {
  return {
    ...selecting(supply),
    'SYSTem:REMote': () => supply.settings.set('remote', 1),
    'SYSTem:LOCal': () => supply.settings.delete('remote'),
    '[SOURce:]VOLTage': (text) => {
      if (!supply.settings.has('remote')) throw new ScpiError(-201, 'Invalid while in local');
      supply.set(supply.selected, text);
    },
    'MEASure:VOLTage?': (text) => supply.measuredV(supply.outputOf(text || supply.selected)).toFixed(3),
    'CHANnel:OUTPut': (text) => supply.switch(supply.selected, switchArgument(text)),
    'CHANnel:OUTPut?': () => Number(supply.isOn(supply.selected)),
  };
}

function aimTti(supply: EmulatedSupply, takeError: () => string): ScpiCommands {
  return {
    V1: (text) => supply.set(1, text),
    'V1?': () => `V1 ${supply.setPointV(1).toFixed(3)}`,
    'V1O?': () => `${supply.measuredV(1).toFixed(3)}V`,
    OP1: (text) => supply.switch(1, switchArgument(text)),
    'OP1?': () => Number(supply.isOn(1)),
    // A command that was not understood, -1xx in SCPI, does not show here.
    'EER?': () => (takeError().startsWith('-2') ? 100 : 0),
    LOCAL: accepted,
  };
}

function korad(supply: EmulatedSupply): ScpiCommands {
  const fiveBytes = (volts: number): string => Math.max(0, volts).toFixed(2).padStart(5, '0');
  return {
    'VSET1:': (text) => supply.set(1, text),
    'VSET1?': () => fiveBytes(supply.setPointV(1)),
    'VOUT1?': () => fiveBytes(supply.measuredV(1)),
    'OUT#': (_, on) => supply.switch(1, on === 1),
    'STATUS?': () => String.fromCharCode(64 * Number(supply.isOn(1)) + Number(!supply.bank.isOverloaded(1))),
  };
}

/** As after `*RST`, a reading has five fields, and its first only repeats the set point. */
function keithley2400(supply: EmulatedSupply): ScpiCommands {
  const { settings } = supply;
  const reading = (): string => {
    if (!supply.isOn(1)) throw new ScpiError(803, 'Not permitted with OUTPUT off');
    const volts = settings.has('senses volts') ? supply.measuredV(1) : supply.setPointV(1);
    const fields = settings.has('one field') ? [volts] : [volts, 0, 9.91e37, 0, 0];
    return fields.map((value) => `${value < 0 ? '' : '+'}${value.toExponential(6).toUpperCase()}`).join(',');
  };
  return {
    'SOURce:FUNCtion': (text) => choiceArgument(text, ['VOLT']),
    'SOURce:VOLTage:RANGe': (text) => numberArgument(text, -210, 210),
    'SOURce:VOLTage[:LEVel]': (text) => supply.set(1, text),
    'SOURce:VOLTage[:LEVel]?': () => supply.setPointV(1).toExponential(6),
    'SENSe:FUNCtion': (text) => choiceArgument(text, ['"VOLT']) && settings.set('senses volts', 1),
    'FORMat:ELEMents': (text) => choiceArgument(text, ['VOLT']) && settings.set('one field', 1),
    'TRIGger:COUNt': (text) => numberArgument(text, 1, 1),
    'OUTPut[:STATe]': (text) => supply.switch(1, switchArgument(text)),
    'OUTPut[:STATe]?': () => Number(supply.isOn(1)),
    'READ?': reading,
    'MEASure:VOLTage?': () => {
      supply.switch(1, true);
      return reading();
    },
  };
}

function keysight(supply: EmulatedSupply): ScpiCommands {
  const listed = (text: string): number => supply.outputOf(/\(@.*/.exec(text)?.[0] ?? supply.selected);
  const number = (volts: number): string => volts.toExponential(8).toUpperCase();
  return {
    ...selecting(supply),
    '[SOURce:]VOLTage': (text) => supply.set(listed(text), text.split(',')[0]),
    '[SOURce:]VOLTage?': (text) => number(supply.setPointV(listed(text))),
    'MEASure:VOLTage?': (text) => number(supply.measuredV(listed(text))),
    OUTPut: (text) => supply.switch(listed(text), switchArgument(text)),
    'OUTPut?': (text) => Number(supply.isOn(listed(text))),
  };
}

function rigol(supply: EmulatedSupply): ScpiCommands {
  return {
    ...selecting(supply),
    'SOURce#:VOLTage': (text, output = supply.selected) => supply.set(supply.outputOf(output), text),
    'SOURce#:VOLTage?': (_, output = supply.selected) => supply.setPointV(supply.outputOf(output)).toFixed(3),
    'MEASure:VOLTage?': (text) => supply.measuredV(supply.outputOf(text || supply.selected)).toFixed(4),
    OUTPut: (text) => supply.switch(supply.outputOf(text.split(',')[0]), switchArgument(text.split(',')[1] ?? '')),
    'OUTPut?': (text) => (supply.isOn(supply.outputOf(text || supply.selected)) ? 'ON' : 'OFF'),
  };
}

export const EMULATED_MODELS: Readonly<Record<SupplyName, EmulatedModel>> = {
  SPD3303X: {
    identity: (serial) => `Siglent Technologies,SPD3303X,${serial},1.01,V3.0`,
    maxV: [32, 32],
    commands: siglent,
  },
  '2230': {
    identity: (serial) => `Keithley instruments, 2230-30-1, ${serial}, 1.16`,
    maxV: [30, 30, 6],
    commands: keithley223x,
  },
  '2231A': {
    identity: (serial) => `Keithley instruments, 2231A-30-3, ${serial}, 1.04`,
    maxV: [30, 30, 5],
    commands: keithley223x,
  },
  'PL303-P': {
    identity: (serial) => `THURLBY THANDAR, PL303-P, ${serial}, 3.02`,
    maxV: [30],
    replyEnd: '\r\n',
    commands: aimTti,
  },
  KA3005P: {
    identity: (serial) => `KORAD KA3005P V5.8 SN:${serial}`,
    maxV: [31],
    replyEnd: '',
    wholeCommand: /(VSET1:)(\d\d\.\d\d)|((?<!V)OUT[01]|(?:\*IDN|VSET1|VOUT1|STATUS)\?)/,
    commands: korad,
  },
  '2400': {
    identity: (serial) => `KEITHLEY INSTRUMENTS INC.,MODEL 2400,${serial},C30`,
    minV: -210,
    maxV: [210],
    replyEnd: '\r',
    commands: keithley2400,
  },
  E36312A: {
    identity: (serial) => `Keysight Technologies,E36312A,${serial},2.1.0`,
    maxV: [6.18, 25.75, 25.75],
    commands: keysight,
  },
  DP832: { identity: (serial) => `RIGOL TECHNOLOGIES,DP832,${serial},00.01.16`, maxV: [32, 32, 5.3], commands: rigol },
  HMP4040: {
    identity: (serial) => `HAMEG,HMP4040,${serial},HW50020001/SW2.41`,
    maxV: [32.05, 32.05, 32.05, 32.05],
    hasGeneralSwitch: true,
    commands: hmp,
  },
};
