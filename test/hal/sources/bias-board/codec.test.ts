import { expect, it } from 'vitest';
import { crc16, decodeFrame, encodeFrame, encodeLevels } from '../../../../hal/sources/bias-board/codec.js';

it('gives the published check value of CRC-16/CCITT-FALSE', () => {
  expect(crc16(Buffer.from('123456789'))).toBe(0x29b1);
});

// The CRC is from Python's binascii.crc_hqx, and the frame is the example in docs/bench/bias-board.md.
it('frames the levels of outputs 0 and 9', () => {
  const codes = new Map([
    [9, 0x8000],
    [0, 0x1234],
  ]);
  const frame = encodeFrame('S', 0x01020304, encodeLevels(codes, 16));
  expect(frame.toString('hex')).toBe('075304010234120480195d00');
  expect(decodeFrame(frame.subarray(0, -1), 0x01020304).payload.toString('hex')).toBe('010234120080');
  expect(decodeFrame(frame.subarray(0, -1), 0x01020404)).toBeUndefined();
});
