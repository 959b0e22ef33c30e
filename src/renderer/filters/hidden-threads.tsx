import { useState, type ReactNode } from 'react';
import { z } from 'zod';
import type { Post } from '#shared/model/post';
import type { BoardRef } from '#shared/model/refs';
import type { Thread } from '#shared/model/thread';
import { useViewState } from '../navigation/view-state';
import { unhideThread } from './quick-filters';
import './filters.css';

export function isHiddenThread({ op }: Pick<Thread, 'op'>): boolean {
  return op.verdict?.action === 'hide';
}

const switchSchema = z.boolean();

/** Whether the history entry lists hidden threads. The choice follows the reader from page to page of an index. */
export function useShowsHidden(): [boolean, (isOn: boolean) => void] {
  const [last, setLast] = useState(false);
  const [isOn, setOn] = useViewState('shows-hidden', switchSchema, () => last);
  function choose(next: boolean): void {
    setLast(next);
    setOn(next);
  }
  return [isOn, choose];
}

interface HiddenSwitchProps {
  count: number;
  isOn: boolean;
  onChange: (isOn: boolean) => void;
}

/** Lists a board's hidden threads with the others. It takes no room while none is hidden. */
export function HiddenSwitch({ count, isOn, onChange }: HiddenSwitchProps): ReactNode {
  if (count === 0) return null;
  return (
    <label className="choice hidden-switch">
      <input type="checkbox" role="switch" checked={isOn} onChange={({ target }) => onChange(target.checked)} />
      Show {count} hidden
    </label>
  );
}

export function UnhideButton({ board, op }: { board: BoardRef; op: Post }): ReactNode {
  if (!isHiddenThread({ op })) return null;
  return (
    <button type="button" className="text-button unhide-button" onClick={() => unhideThread(board, op)}>
      Unhide thread
    </button>
  );
}
