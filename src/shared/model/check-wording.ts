import { counted } from './counted';
import type { CheckReport } from './saved';

export function describeDamage({ what, repaired }: CheckReport['damage'][number]): string {
  return `${what} ${repaired ? 'Repaired.' : 'Not repaired.'}`;
}

export function describeCheck({ threads, files, missing, damage }: CheckReport): string {
  const repaired = damage.filter((each) => each.repaired).length;
  const verdict = damage.length === 0 ? 'no damage' : `${counted(damage.length, 'fault')}, ${repaired} repaired`;
  const waiting = missing > 0 ? ` ${counted(missing, 'file has', 'files have')} never arrived.` : '';
  return `Checked ${counted(threads, 'thread')} and ${counted(files, 'file')}: ${verdict}.${waiting}`;
}
