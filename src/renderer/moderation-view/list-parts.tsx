import type { ReactNode } from 'react';
import { useKeyHints } from '../commands/keys';
import { useCommand } from '../commands/registry';
import { ActionButton } from '../controls/action-button';
import { Icon } from '../controls/icon';
import { Placeholder } from '../controls/placeholder';
import type { SteadyList } from './use-steady-list';
import './rows.css';

/** What each tab's list is given by the view. */
export interface ListProps {
  revision: string;
  /** Says that the list has changed the board. */
  onChange: () => void;
  onReload: () => void;
}

interface ListBodyProps {
  list: SteadyList<unknown>;
  label: string;
  /** Shown if the list has no items. */
  empty: ReactNode;
  onReload: () => void;
  children: ReactNode;
}

/** A list's rows, or else the reason that it has none. */
export function ListBody({ list, label, empty, onReload, children }: ListBodyProps): ReactNode {
  const { items, error, hasMore, showMore } = list;
  if (!items && !error) return <Placeholder icon="busy" title="Asking the board…" />;
  if (!items) {
    return (
      <Placeholder icon="warning" title="This list cannot be read">
        <p>{error}</p>
        <button type="button" className="button" onClick={onReload}>
          Try again
        </button>
      </Placeholder>
    );
  }
  if (items.length === 0 && !hasMore) return empty;
  return (
    <>
      <ul className="mod-list" aria-label={label}>
        {children}
      </ul>
      <div className="mod-more">{hasMore && <ActionButton action={showMore}>Show more</ActionButton>}</div>
    </>
  );
}

/** Reloads the list. While there is `news`, such as "3 new posts", it stands out and offers that. */
export function ReloadButton({ news, onReload }: { news: string | false; onReload: () => void }): ReactNode {
  useCommand('modReload', onReload);
  const hints = useKeyHints('modReload');
  return (
    <button type="button" className={news ? 'button primary' : 'button'} {...hints} onClick={onReload}>
      <Icon name="reload" />
      <span aria-live="polite">{news ? `${news}, show` : 'Reload'}</span>
    </button>
  );
}

export function DoneMark({ children }: { children: string }): ReactNode {
  return (
    <span className="mod-done">
      <Icon name="check" />
      {children}
    </span>
  );
}
