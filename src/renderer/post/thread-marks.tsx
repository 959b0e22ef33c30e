import type { ReactNode } from 'react';
import type { Thread } from '#shared/model/thread';
import { Icon } from '../controls/icon';

export function ThreadMarks({ thread: { pinned, locked, archived } }: { thread: Thread }): ReactNode {
  if (!pinned && !locked && !archived) return null;
  return (
    <span className="thread-marks">
      {pinned && <Icon name="pin" label="Pinned" />}
      {locked && <Icon name="lock" label="Locked" />}
      {archived && <Icon name="archive" label="Archived" />}
    </span>
  );
}
