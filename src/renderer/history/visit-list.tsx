import { useState, type ReactNode } from 'react';
import { targetKey, type ThreadRef } from '#shared/model/refs';
import { call } from '../connection/core';
import { useQuery } from '../connection/use-query';
import { ConfirmDialog } from '../controls/confirm-dialog';
import { IconButton } from '../controls/icon';
import { ErrorText } from '../controls/notice';
import { Placeholder } from '../controls/placeholder';
import { toastFailure } from '../controls/toasts';
import { forgetClosedTabs } from '../navigation/closed-tabs';
import { textSchema, useViewState } from '../navigation/view-state';
import { HistoryRow } from './history-row';

export function VisitList(): ReactNode {
  const { value: visits, error, reload } = useQuery('history.list', {}, () => false);
  const [typed, setTyped] = useViewState('filter', textSchema, '');
  const [isClearing, setClearing] = useState(false);
  const forget = (thread?: ThreadRef): Promise<void> => call('history.forget', { thread }).then(reload);

  if (!visits) return <ErrorText>{error}</ErrorText>;
  if (visits.length === 0) {
    return (
      <Placeholder icon="clock" title="No threads visited">
        <p>The threads that you open are listed here, on this computer only.</p>
      </Placeholder>
    );
  }
  const shown = visits.filter(({ title }) => title.toLowerCase().includes(typed.trim().toLowerCase()));
  return (
    <>
      <div className="field-row">
        <input
          type="search"
          aria-label="Search the history"
          placeholder="Search by title"
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
        <button type="button" className="button" onClick={() => setClearing(true)}>
          Clear history…
        </button>
      </div>
      {shown.length === 0 ? (
        <Placeholder icon="search" title="No thread matches" />
      ) : (
        <ul className="library-list history-list" aria-label="Visited threads">
          {shown.map(({ ref, title, visitedAt }) => (
            <HistoryRow key={targetKey(ref)} target={ref} title={title} time={visitedAt}>
              <IconButton icon="close" label="Forget this visit" onClick={() => void forget(ref).catch(toastFailure)} />
            </HistoryRow>
          ))}
        </ul>
      )}
      {isClearing && (
        <ConfirmDialog
          title="Clear the history?"
          confirm="Clear"
          destructive
          action={() => forget().then(forgetClosedTabs)}
          onClose={() => setClearing(false)}
        >
          <p>
            Your place in these threads is forgotten too, except in those that you watch or have saved. Their stored
            copies stay. Closed tabs can no longer be reopened.
          </p>
        </ConfirmDialog>
      )}
    </>
  );
}
