import type { SourceRange } from '../../../hal/bias-source.js';
import { numberOutputs } from '../../../hal/link/linked-source.js';
import { findDriver } from '../../../hal/sources/drivers.js';
import {
  type ModelName,
  MODELS as OPENDACS_MODELS,
  MODEL_NAMES as OPENDACS_NAMES,
} from '../../../hal/sources/opendacs/models.js';
import { MODEL_NAMES as SUPPLY_MODELS } from '../../../hal/sources/scpi/models.js';
import { stahlFullScaleV } from '../../../hal/sources/stand-ins.js';
import { matching, menuOf, type Respondent, wholeNumber } from './questions.js';

/** A source's keys, as they go into the rig. */
export type SourceKeys = Readonly<Record<string, string | number>> & { readonly driver: string };

export interface ChosenSource {
  readonly keys: SourceKeys;
  readonly range: SourceRange;
}

const DRIVERS = {
  stahl: 'Stahl HV or BS',
  qdac2: 'QDevil QDAC-II',
  opendacs: 'OpenDACs',
  'bias-board': 'The home-made bias board',
  scpi: 'A bench supply',
};

const DACS = {
  ltc2688: 'LTC2688: 16 outputs, 0 to 10 V',
  ad5370: 'AD5370: 40 outputs, ±10 V',
  ad5372: 'AD5372: 32 outputs, ±10 V',
};

/** As the sketch comes. The board itself says on connecting. */
const DAC_RANGES: Readonly<Record<string, SourceRange>> = {
  ltc2688: { outputs: numberOutputs(0, 16), minV: 0, maxV: 10 },
  ad5370: { outputs: numberOutputs(0, 40), minV: -10, maxV: 10 },
  ad5372: { outputs: numberOutputs(0, 32), minV: -10, maxV: 10 },
};

const named = <Name extends string>(names: readonly Name[]): { value: Name; label: string }[] =>
  names.map((value) => ({ value, label: value }));

/** Each default identity is all zeros, which no real device is expected to give, so the first contact shows the true one. */
async function askKeys(person: Respondent, driver: keyof typeof DRIVERS, needV: number): Promise<SourceKeys> {
  const identity = (what: string, usual: string, pattern: RegExp, form: string): Promise<string> =>
    person.enter(`Its ${what} (if you do not know it, "tcda doctor" will show it)`, usual, matching(pattern, form));
  const serialNumber = (): Promise<string> =>
    identity('serial number', '000000', /^[\w-]{1,40}$/, 'letters and digits');
  switch (driver) {
    case 'stahl': {
      const fullScaleV = await person.enter(
        'Its full scale, in volts',
        String(stahlFullScaleV(needV)),
        wholeNumber(1, 9999),
      );
      return {
        driver,
        fullScaleV,
        polarity: await person.choose('Its polarity', named(['bipolar', 'unipolar'])),
        outputs: await person.enter('Its number of outputs', '16', wholeNumber(1, 99)),
        baud: Number(await person.choose('Its baud rate', named(['115200', '9600']))),
        identity: await identity('id', fullScaleV > 40 ? 'HV000' : 'BS000', /^[a-z]{2}\d{3}$/i, 'an id such as BS123'),
      };
    }
    case 'qdac2':
      return { driver, identity: await serialNumber() };
    case 'opendacs': {
      const dues = OPENDACS_NAMES.filter((name) => name !== 'giga');
      const model = await person.choose('Its model', named<ModelName>(['giga', ...dues]));
      return { driver, model, identity: OPENDACS_MODELS[model].identity };
    }
    case 'bias-board': {
      const dac = await person.choose('Its DAC', menuOf(DACS));
      return { driver, dac, identity: await identity('id', '00000000', /^[\da-f]{8}$/i, 'eight hexadecimal digits') };
    }
    case 'scpi':
      return { driver, model: await person.choose('Its model', named(SUPPLY_MODELS)), identity: await serialNumber() };
  }
}

/** @param needV What the lines that it is for must reach. */
export async function askSource(person: Respondent, needV: number): Promise<ChosenSource> {
  const keys = await askKeys(person, await person.choose('What kind of source?', menuOf(DRIVERS)), needV);
  const { driver, baud: _, ...own } = keys;
  const maker = await findDriver(driver);
  const range = { ...DAC_RANGES[own.dac], ...maker.knownRange?.(maker.options?.parse(own)) };
  return { keys, range };
}
