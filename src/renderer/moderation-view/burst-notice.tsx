import { useState, type ReactNode } from 'react';
import { counted } from '#shared/model/counted';
import type { StaffSummary } from '#shared/model/moderation';
import { IconButton } from '../controls/icon';
import { Notice } from '../controls/notice';
import { formatMinute } from '../controls/wording';

type Burst = NonNullable<StaffSummary['burst']>;

/** Leaves out the date of a time that is today. */
function sayTime(seconds: number): string {
  const [today] = formatMinute(Date.now() / 1000).split(' ');
  return formatMinute(seconds).replace(`${today} `, '');
}

interface BurstNoticeProps {
  address: string;
  burst: Burst;
  /** The list shows the burst already, so the next step is elsewhere. */
  isShown: boolean;
  onSelect: () => void;
}

/** It passes no judgement, since a burst may as well be a welcome crowd. Once hidden, it returns if the burst grows. */
export function BurstNotice({ address, burst, isShown, onSelect }: BurstNoticeProps): ReactNode {
  const storageKey = `burst-seen ${address}`;
  const [seenUntil, setSeenUntil] = useState(() => Number(localStorage.getItem(storageKey)));
  if (burst.endedAt <= seenUntil) return null;

  function hide(): void {
    localStorage.setItem(storageKey, String(burst.endedAt));
    setSeenUntil(burst.endedAt);
  }

  const [from, to] = [sayTime(burst.startedAt), sayTime(burst.endedAt)];
  const actions = (
    <>
      <button type="button" className={isShown ? 'button' : 'button primary'} onClick={onSelect}>
        Select these posts
      </button>
      <IconButton icon="close" label="Hide this notice" onClick={hide} />
    </>
  );
  return (
    <Notice icon="clock" actions={actions}>
      <strong>
        {counted(burst.posts, 'post')} by {counted(burst.posters, 'new poster')}
      </strong>{' '}
      {from === to ? `at ${from}` : `between ${from} and ${to}`}.
    </Notice>
  );
}
