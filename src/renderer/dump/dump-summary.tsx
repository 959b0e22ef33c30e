import type { ReactNode } from 'react';
import { hrefOf, placeOf } from '../navigation/route';
import { useOutbox } from '../outbox/entries';
import { progressOf } from './describe-dump';
import { useDumps } from './dumps';

/** A link, shown in every view, to the started dump that most needs attention. */
export function DumpSummary(): ReactNode {
  const started = useDumps((state) => state.dumps).filter(({ state }) => state !== 'draft');
  const entries = useOutbox((state) => state.entries);
  const challenged = started.find(({ sending }) =>
    entries.some(({ key, status }) => key === sending && status.state === 'challenge'),
  );
  const dump = challenged ?? started.find(({ state }) => state === 'paused') ?? started[0];
  if (!dump) return null;
  return (
    <a className="clipped" href={hrefOf(placeOf(dump.target))}>
      {challenged ? 'Dump: a challenge waits' : progressOf(dump)}
    </a>
  );
}
