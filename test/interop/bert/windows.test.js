import fc from 'fast-check';
import { expect, test } from 'vitest';
import { windowsOver } from '../../../src/interop/bert/windows.js';

test('keeps every piece once, inside a window that fits and gives it context', () => {
  fc.assert(
    fc.property(fc.nat(300), fc.integer({ min: 1, max: 60 }), (length, room) => {
      let next = 0;
      for (const { start, end, keepStart, keepEnd } of windowsOver(length, room)) {
        expect(keepStart).toBe(next);
        expect(end - start).toBe(Math.min(room, length));
        expect(keepStart - start).toBeGreaterThanOrEqual(Math.min(room >> 2, keepStart));
        expect(end - keepEnd).toBeGreaterThanOrEqual(Math.min(room >> 2, length - keepEnd));
        next = keepEnd;
      }
      expect(next).toBe(length);
    }),
  );
});
