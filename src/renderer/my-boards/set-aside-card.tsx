import { useState, type ReactNode } from 'react';
import { counted } from '#shared/model/counted';
import { boardOf, type BoardRef } from '#shared/model/refs';
import { nameSetAside, type SetAside } from '#shared/model/set-aside';
import { call } from '../connection/core';
import { useQuery } from '../connection/use-query';
import { ConfirmDialog } from '../controls/confirm-dialog';
import { ErrorText } from '../controls/notice';
import { formatTime } from '../controls/wording';

const MOST_SHOWN = 50;

export function SetAsideCard({ board }: { board: BoardRef }): ReactNode {
  const ref = boardOf(board);
  const { value: entries = [], error } = useQuery('hosting.setAside', ref, ({ type }) => type === 'boards');
  const [toPurge, setToPurge] = useState<SetAside[]>();
  return (
    <section className="card set-aside" aria-label="Set aside">
      <div className="card-head">
        <h2>Set aside</h2>
        {entries.length > 1 && (
          <button type="button" className="button" onClick={() => setToPurge(entries)}>
            Purge all…
          </button>
        )}
      </div>
      <p>
        The board had stored these but cannot publish them, so it goes on without them. Only you can see them, until you
        purge them.
      </p>
      <ul className="rows">
        {entries.slice(0, MOST_SHOWN).map((entry) => (
          <li key={entry.id}>
            <div>
              <strong>{nameSetAside(entry)}</strong> <time className="hint">· {formatTime(entry.at)}</time>
              <p className="hint">Set aside since {entry.reason}.</p>
              {entry.text && (
                // oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- It scrolls.
                <blockquote dir="auto" tabIndex={0}>
                  {entry.text}
                </blockquote>
              )}
            </div>
            <button
              type="button"
              className="button row-end"
              aria-label={`Purge: ${nameSetAside(entry)}`}
              onClick={() => setToPurge([entry])}
            >
              Purge…
            </button>
          </li>
        ))}
      </ul>
      {entries.length > MOST_SHOWN && (
        <p className="hint">And {counted(entries.length - MOST_SHOWN, 'more record')}.</p>
      )}
      <ErrorText>{error}</ErrorText>
      {toPurge && (
        <ConfirmDialog
          title={`Purge ${counted(toPurge.length, 'record')}?`}
          confirm="Purge"
          destructive
          action={() => call('hosting.purgeSetAside', { ...ref, ids: toPurge.map(({ id }) => id) })}
          onClose={() => setToPurge(undefined)}
        >
          <p>The board has no other copy. Replies that were set aside with a post are erased with it.</p>
        </ConfirmDialog>
      )}
    </section>
  );
}
