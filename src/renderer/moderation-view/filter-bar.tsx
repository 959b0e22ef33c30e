import { useEffect, useEffectEvent, useRef, useState, type ReactNode, type RefCallback } from 'react';
import { LIMITS } from '#shared/model/limits';
import { postFilterSchema, type PostFilter } from '#shared/model/moderation';
import { useCommand } from '../commands/registry';
import { Icon } from '../controls/icon';
import { focusPage } from '../frame/page';
import { shortId } from './poster-id';

const TYPING_PAUSE_MS = 250;

/** What narrows a list of posts. It stays in force from one tab to the next. */
export const narrowingSchema = postFilterSchema.omit({ list: true });
export type Narrowing = Omit<PostFilter, 'list'>;

interface FilterBarProps {
  narrowing: Narrowing;
  onNarrow: (narrowing: Narrowing) => void;
  slotRef: RefCallback<HTMLElement>;
}

export function FilterBar({ narrowing, onNarrow, slotRef }: FilterBarProps): ReactNode {
  const { search, poster, newcomers } = narrowing;
  const [typed, setTyped] = useState<string>();
  const field = useRef<HTMLInputElement>(null);
  useCommand('find', () => field.current?.focus());

  const searchFor = useEffectEvent((text: string): void => {
    setTyped(undefined);
    onNarrow({ ...narrowing, search: text || undefined });
  });
  useEffect(() => {
    if (typed === undefined) return undefined;
    const timer = setTimeout(() => searchFor(typed), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);

  return (
    <>
      <div className="mod-tools">
        <input
          ref={field}
          type="search"
          aria-label="Search posts"
          placeholder="Search by text or number"
          maxLength={LIMITS.searchCharacters}
          value={typed ?? search ?? ''}
          onChange={({ target }) => setTyped(target.value)}
          onKeyDown={({ key }) => key === 'Enter' && focusPage()}
        />
        <span ref={slotRef} />
      </div>
      {(poster ?? newcomers) && (
        <div className="mod-chips">
          {poster && <Chip label={`Only poster ${shortId(poster)}`} onDrop={() => onNarrow({ search, newcomers })} />}
          {newcomers && <Chip label="Only the burst’s new posters" onDrop={() => onNarrow({ search, poster })} />}
        </div>
      )}
    </>
  );
}

function Chip({ label, onDrop }: { label: string; onDrop: () => void }): ReactNode {
  return (
    <button type="button" className="mod-chip" title="Drop this filter" onClick={onDrop}>
      {label}
      <Icon name="close" label="Drop this filter" />
    </button>
  );
}
