import { describe, expect, it } from 'vitest';
import { parseSpiceDiode } from '../../../sim/formats/spice/diodes.js';
import { fuzzReader, refusalOf } from '../../support/refusal.js';

const read = (text, name?) => parseSpiceDiode(text, 'a.lib', name);

/** CJO and CP in pF, LS in nH. */
function figures(text, name?) {
  const { curve, resistanceOhm, inductanceH } = read(text, name);
  const values = {
    cjo: curve.cjoF * 1e12,
    vj: curve.vjV,
    m: curve.m,
    cp: curve.cpF * 1e12,
    rs: resistanceOhm,
    ls: inductanceH * 1e9,
  };
  return Object.fromEntries(Object.entries(values).map(([key, value]) => [key, Number(value.toPrecision(10))]));
}

const packaged = (body, pins = 'a k') => `.subckt part ${pins}\n${body}\n.model dd d(cjo=2p rs=1)\n.ends`;

const LIBRARY = `* Two packages, each with a model called D1
.SUBCKT CHIP 1 2
D1 1 2 D1
R1 1 2 150e9
.MODEL D1 D(CJO=9.997p VJ=3.334 M=1.508 RS=200.0m BV=39.6)
.ENDS
.SUBCKT BB857/SIE 200 100
X1 1 2 chip
LAI 1 10 0.45nH
CAC 10 2 90fF
LAO 10 100 0.15nH
LCO 2 200 0.1nH
.ENDS BB857/SIE
*$
.param
.subckt SMV1231-079 gnd a k
Ls a n1 0.7NH
Rs n2 n1 2.5
Cp n1 k 440F
Dv n2 k d1 AREA=1.0
.model d1 D(RS=0 CJO=1.88p VJ=10.13 M=4.999)
.ends
`;

it.each([
  '.MODEL X D(CJO=1.88p VJ=.39 M=4.999 RS=0.12)',
  'A title\n.model X d\n+(Cj0=1.88PF vj=390m\n+\tmj=4.999 rs=120.0mOhm',
  '.model X D (\n+ CJO = 1880f\n* note\n//+ M = 2\n\n+ VJ\t=\t0.39V // volts\n+ M = 4.999 ; M=3\n+ RS=0.12 $ RS=9\n+ )',
  '.model X D Cj=1.88E-12,VJ=0.39, M=4.999,RS=0.00000012meg mfg=Philips type=varactor',
  '.model X D(CJO=1,88p, VJ=0,39, M=4,999, RS=0,12)',
  '.param c0=1.88p\n.model Q NPN(CJE=1p)\n.model X D(CJO={c0} PB=0.39 M=4.999 RS=0.12)',
])('reads the card %j', (text) => {
  expect(figures(text)).toEqual({ cjo: 1.88, vj: 0.39, m: 4.999, cp: 0, rs: 0.12, ls: 0 });
});

it.each([
  '.param u=0.5p k = 2 * u\n.model X D(CJO={ (k + u) * 2 } VJ={sqrt(0.64)} M=0.4 RS=2)',
  ".model X D(CJO='1.5p * 2' VJ=0.4 * 2 M=(1 - 0.6) RS=2 * ohms)",
  '.model X D(CJO={1.5p\n+ * 2} VJ=0.8 M=0.4 RS=2) * at 25 C',
  ".model X D mfg=O'Neil CJO=3p * zero-bias\n+ VJ=0.8 * (typical)\n+ M=0.4 * 25C\n+ RS=2 * 1MHz",
  '.model X D CJO 3p VJ 0.8, M 0.4 RS=2',
  '.model X D(CJO=3p\nVJ = 0.8\nM 0.4 RS 2\n)',
  '.model X D(CJO=1p VJ=0.8 M=0.4 RS=6 AREA=3)',
  '.model X D(CJO=2p VJ=0.8 M=0.4 RS=2 CJSW=0.25p PJ=4 VJSW=0.8 MJSW=0.4)',
  '.model A D(CJO=1p VJ=0.8 M=0.4 RS=9)\n.model B AKO: A D RS=2\n.model X ako:B CJ0=3p',
  '.subckt X a k\nD1 a k d 3\n.model d D(CJO=1p VJ=0.8 M=0.4 RS=6 AREA=7)\n.ends',
  '.subckt X a k\nD1 a k d\nD2 a k d 2\n.model d D(CJO=1p VJ=0.8 M=0.4 RS=6)\n.subckt Y a k\n.ends',
  '.subckt X a k c=1p\nX1 a k Y c={c * 1.5} m=2\n.ends\n.subckt Y a k c=9p\nD1 a k d\n.model d D(CJO={c} VJ=0.8 M=0.4 RS=4)\n.ends',
])('works out %j', (text) => {
  expect(figures(text, 'X')).toEqual({ cjo: 3, vj: 0.8, m: 0.4, cp: 0, rs: 2, ls: 0 });
});

it.each([
  ['.model X D(CJO=3p\nVJ=0.8)', /Line 2 has no "\+"/],
  ['.model X D(CJO=3p VJO=0.8)', /"VJO" on the card X was left out/],
  ['.model X D CJO=3p * VJ=0.8', /taken for a comment/],
  [packaged('D1 a k dd\nC1 a k 1p Rser=2'), /"rser" of C1 was left out/],
  [packaged('D1 a k dd').replace('.ends', '.end'), /\.ENDS is missing/],
])('says what it assumed of %j', (text, note) => {
  expect(read(text).notes.join()).toMatch(note);
});

describe('a subcircuit', () => {
  it('sums the package round a chip, and leaves leakage out', () => {
    expect(figures(LIBRARY, 'bb857/sie')).toEqual({ cjo: 9.997, vj: 3.334, m: 1.508, cp: 0.09, rs: 0.2, ls: 0.7 });
    expect(read(LIBRARY, 'BB857/SIE')).toMatchObject({ breakdownV: 39.6, notes: ['R1 is leakage and was left out.'] });
  });

  it('uses its own model, and may have an unused pin', () => {
    expect(figures(LIBRARY, 'SMV1231-079')).toEqual({ cjo: 1.88, vj: 10.13, m: 4.999, cp: 0.44, rs: 2.5, ls: 0.7 });
  });

  it('is preferred to the card or chip that it wraps', () => {
    expect(figures('.model v d cjo=2p\n.subckt v 1 2\nD1 1 2 v\nC1 2 1 1p\n.ends').cp).toBe(1);
    expect(read(LIBRARY.split('*$')[0]).name).toBe('BB857/SIE');
  });

  it('halves the leads of two like chips, and counts the loss of their inductors', () => {
    const text = packaged('L0 a m 1n Rser=0.3\nL1 m 1 2n\nL2 m 2 2n\nD1 1 k dd\nD2 2 k dd');
    expect(figures(text)).toMatchObject({ cjo: 4, rs: 0.8, ls: 2 });
  });

  it('gives one diode of a pair', () => {
    const dual = packaged(
      'La a 1 1n\nLb b 2 3n\nLk k 3 .5n\nD1 1 3 dd\nD2 2 3 dd\nC1 1 3 .1p\nC2 2 3 .2p\nC12 1 2 70f',
      'a b k',
    );
    expect(figures(dual)).toMatchObject({ cjo: 2, cp: 0.1, ls: 1.5 });
    expect(read(dual).notes[0]).toMatch(/2 diodes.*D1 alone/);
  });

  it('applies area, defaults and parameters', () => {
    const text = packaged('D1 a k dd 2\nC1 a k {cp}', 'a k PARAMS: cp=0.3p');
    expect(figures(text)).toEqual({ cjo: 4, vj: 1, m: 0.5, cp: 0.3, rs: 0.5, ls: 0 });
  });
});

it.each([
  ['R1 1 2 3', undefined, /no .SUBCKT/],
  [LIBRARY, undefined, /several parts, such as "BB857\/SIE" and "SMV1231-079"/],
  [LIBRARY, 'SMV1231', /Did you mean "SMV1231-079"/],
  ['.model a d cjo=1p\n.model A d cjo=2p', 'a', /:2: "A" is defined twice/],
  ['.model a d is=1e-14', undefined, /not a varactor/],
  ['.model a d cjo=2.25 pF', undefined, /2.25 F.*Check the suffixes/],
  ['.model a d cjo={2*c}', undefined, /no .PARAM defines "c"/],
  ['.param a={b} b={a+a}\n.model a d cjo={a}', undefined, /defined by itself/],
  ['.model a ako:a d(cjo=1p)', undefined, /derives from itself/],
  ['.model a d cjo=1p cjp=1p pj=1', undefined, /sidewall \(CJP\)/],
  ['.subckt a 1 2\nD1 1 2 d\n.model d d(cjo=1p vj=0.', undefined, /may be cut off/],
  ['.model a d cjo={c} m=-1\n.param c=1p', undefined, /M cannot be negative/],
  [`.model a d cjo=1p${'\n+ n=1'.repeat(20_000)}`, undefined, /:1: the statement has over 65536/],
  ['.subckt a 1 2\nD1 1 2 d', undefined, /:1: .*no .ENDS/],
  [packaged('D1 a k other'), undefined, /:2: the model "other" is not defined/],
  [packaged('D1 a k dd\nB1 a k I=1'), undefined, /:3: "B1" is not a diode/],
  [packaged('D1 a k dd\nC1 a k 0.1 pF'), undefined, /remove the space/],
  [packaged('D1 a k dd\nR1 a k 50'), undefined, /bridged/],
  [packaged('D1 a k dd\nD2 k a dd'), undefined, /in parallel/],
  [packaged('D1 a m dd\nD2 k m dd'), undefined, /not joined to two pins/],
  [packaged('D1 m k dd\nL1 a m 1n\nR1 a m 500'), undefined, /closes a loop/],
  [packaged('X1 a k part'), undefined, /calls itself/],
])('refuses case %#', (text, name, message) => {
  expect(refusalOf(() => read(text, name))).toMatch(message);
});

it('gives finite figures or a refusal for a damaged library', () => {
  fuzzReader(
    LIBRARY,
    ['=', '+', '(', '{', '*', '\n.ends\n', '\n.subckt\n', '\n.model\n', '\nX\n', '\nD\n'],
    'a.lib',
    (text) => {
      expect(Object.values(figures(text, 'BB857/SIE')).every((value) => value >= 0 && value < Infinity)).toBe(true);
    },
  );
});
