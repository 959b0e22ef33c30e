// Preloaded into every process of a node. It moves `Date` by the milliseconds in a file, which may change at any time.
import { readFileSync } from 'node:fs';

const READ_EVERY_MS = 10;
const RealDate = Date;
let shift = { ms: 0, readAt: -Infinity };

function now(): number {
  if (performance.now() - shift.readAt > READ_EVERY_MS)
    shift = { ms: Number(readFileSync(process.env.CLOCK_SHIFT_FILE ?? '', 'utf8')), readAt: performance.now() };
  return RealDate.now() + shift.ms;
}

globalThis.Date = new Proxy(RealDate, {
  construct: (target, args, newTarget): Date => Reflect.construct(target, args.length > 0 ? args : [now()], newTarget),
  get: (target, name): unknown => (name === 'now' ? now : Reflect.get(target, name)),
});
