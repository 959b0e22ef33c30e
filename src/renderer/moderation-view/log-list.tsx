import { useState, type ReactNode } from 'react';
import { counted } from '#shared/model/counted';
import { nameActor, type LogEntry, type StaffSummary } from '#shared/model/moderation';
import type { BoardRef } from '#shared/model/refs';
import { call } from '../connection/core';
import { Placeholder } from '../controls/placeholder';
import { formatMinute } from '../controls/wording';
import { PostName } from '../lifecycle/post-name';
import { ModerateDialog } from '../moderation/moderate-dialog';
import { MODERATION_WORDING } from '../moderation/moderations';
import { NicknameButton } from '../moderation/nickname-button';
import { useNode } from '../node/node-state';
import { DoneMark, ListBody, ReloadButton, type ListProps } from './list-parts';
import { undoOf } from './undo';
import { useSteadyList } from './use-steady-list';

const keyOf = ({ at, by, action, posts }: LogEntry): string => [at, by.address, action, posts[0]?.id].join();

interface LogListProps extends ListProps {
  board: BoardRef;
  nicknames?: StaffSummary['nicknames'];
}

export function LogList({ board, nicknames, revision, onChange, onReload }: LogListProps): ReactNode {
  const identity = useNode(({ status }) => status?.identity);
  const list = useSteadyList((before) => call('mod.log', { ...board, before }), keyOf, revision);
  const [undoing, setUndoing] = useState<LogEntry>();
  const [undone, setUndone] = useState<LogEntry[]>([]);
  const undo = undoing && undoOf(undoing);

  const empty = (
    <Placeholder icon="clock" title="Nothing has been done yet">
      <p>What staff and the lifecycle rules do is listed here, with who did it and why.</p>
    </Placeholder>
  );
  return (
    <>
      <div className="mod-tools">
        <p className="hint clipped">Only staff see this log.</p>
        {identity && nicknames && (
          <NicknameButton board={board} nickname={nicknames[identity]} onSaved={onReload}>
            My nickname…
          </NicknameButton>
        )}
        <ReloadButton
          news={list.arrivals > 0 && counted(list.arrivals, 'new entry', 'new entries')}
          onReload={onReload}
        />
      </div>
      <ListBody list={list} label="Log" empty={empty} onReload={onReload}>
        {list.items?.map((entry, index) => (
          <li key={index} className="mod-entry">
            <Entry entry={entry} />
            <div className="mod-actions">
              {undone.includes(entry) && <DoneMark>Undone</DoneMark>}
              {!undone.includes(entry) && undoOf(entry) && (
                <button type="button" className="mod-action" onClick={() => setUndoing(entry)}>
                  Undo
                </button>
              )}
            </div>
          </li>
        ))}
      </ListBody>
      {undo && (
        <ModerateDialog
          board={board}
          action={undo.action}
          chosen={{ posts: undo.posts }}
          onResult={({ isComplete }) => {
            if (isComplete) setUndone((before) => [...before, undoing]);
            onChange();
          }}
          onClose={() => setUndoing(undefined)}
        />
      )}
    </>
  );
}

function Entry({ entry: { at, by, action, reason, until, posts } }: { entry: LogEntry }): ReactNode {
  const names = posts.map(({ id, number, title = '' }) => <PostName key={id} post={{ postId: id, number, title }} />);
  return (
    <div>
      <p className="mod-head">
        <strong className={action === 'purge' || action === 'ban' ? 'mod-severe' : undefined}>
          {action === 'other' ? 'Changed' : MODERATION_WORDING[action].done}
        </strong>
        {names.length === 1 && action === 'ban' && 'the author of'}
        {names.length === 1 ? names : <span>{counted(names.length, action === 'ban' ? 'poster' : 'post')}</span>}
        {until !== undefined && <span>until {formatMinute(until)}</span>}
        <span className="hint">
          by <bdi className="clipped">{nameActor(by)}</bdi>, <time>{formatMinute(at)}</time>
        </span>
      </p>
      {reason && <p className="mod-reason">{reason}</p>}
      {names.length > 1 && (
        <details className="mod-names">
          <summary>Which posts</summary>
          <div>{names}</div>
        </details>
      )}
    </div>
  );
}
