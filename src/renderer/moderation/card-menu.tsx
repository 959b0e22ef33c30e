import { useState, type ReactNode } from 'react';
import type { Moderation } from '#shared/model/outbox';
import type { BoardRef } from '#shared/model/refs';
import type { Thread } from '#shared/model/thread';
import { Icon } from '../controls/icon';
import { Menu } from './menu';
import { ModerateDialog } from './moderate-dialog';
import { staffItems } from './staff-items';
import { useRole } from './use-role';

/** The staff's menu in the corner of a catalog card. Readers get nothing. */
export function CardMenuButton({ board, thread }: { board: BoardRef; thread: Thread }): ReactNode {
  const [anchor, setAnchor] = useState<HTMLElement>();
  const [action, setAction] = useState<Moderation>();
  if (!useRole(board)) return null;
  return (
    <>
      <button
        type="button"
        className="icon-button save-corner staff-corner"
        aria-label="Moderate thread"
        title="Moderate thread"
        aria-haspopup="menu"
        aria-expanded={anchor !== undefined}
        onClick={({ currentTarget }) => setAnchor(currentTarget)}
      >
        <Icon name="shield" />
      </button>
      {anchor && (
        <Menu
          label="Moderate thread"
          anchor={anchor}
          groups={staffItems(thread.op, thread, setAction)}
          onClose={() => setAnchor(undefined)}
        />
      )}
      {action && (
        <ModerateDialog
          board={board}
          action={action}
          chosen={{ posts: [thread.op.id] }}
          post={thread.op}
          usesOutbox
          onClose={() => setAction(undefined)}
        />
      )}
    </>
  );
}
