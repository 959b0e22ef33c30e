import type { ReactNode } from 'react';
import { isStuck, isUnderway } from '#shared/model/outbox';
import { counted } from '#shared/model/counted';
import { hrefOf, placeOf } from '../navigation/route';
import { useOwnEntries } from './entries';

/** A link, shown in every view, to the outbox entry that most needs attention. */
export function OutboxSummary(): ReactNode {
  const entries = useOwnEntries();
  const groups = [
    { label: 'in need of attention', members: entries.filter(({ status }) => isStuck(status)) },
    { label: 'being sent', members: entries.filter(({ status }) => isUnderway(status)) },
    { label: 'awaiting approval', members: entries.filter(({ status }) => status.state === 'pending') },
  ];
  const group = groups.find(({ members }) => members.length > 0);
  const latest = group?.members.at(-1);
  if (!group || !latest) return null;
  return (
    <a href={hrefOf(placeOf(latest.target))}>
      Outbox: {counted(group.members.length, 'item')} {group.label}
    </a>
  );
}
