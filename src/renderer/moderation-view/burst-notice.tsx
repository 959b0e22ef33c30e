import type { ReactNode } from 'react';
import { counted } from '#shared/model/counted';
import type { StaffSummary } from '#shared/model/moderation';
import { Notice } from '../controls/notice';
import { formatMinute } from '../controls/wording';

type Burst = NonNullable<StaffSummary['burst']>;

/** Leaves out the date of a time that is today. */
function sayTime(seconds: number): string {
  const [today] = formatMinute(Date.now() / 1000).split(' ');
  return formatMinute(seconds).replace(`${today} `, '');
}

/** It passes no judgement: a burst may as well be a welcome crowd. */
export function BurstNotice({ burst, onSelect }: { burst: Burst; onSelect: () => void }): ReactNode {
  const [from, to] = [sayTime(burst.startedAt), sayTime(burst.endedAt)];
  return (
    <Notice
      icon="clock"
      actions={
        <button type="button" className="button primary" onClick={onSelect}>
          Select these posts
        </button>
      }
    >
      <strong>
        {counted(burst.posts, 'post')} by {counted(burst.posters, 'new poster')}
      </strong>{' '}
      {from === to ? `at ${from}` : `between ${from} and ${to}`}.
    </Notice>
  );
}
