import { useState, type ReactNode } from 'react';
import { counted } from '#shared/model/counted';
import { nameActor, type Ban } from '#shared/model/moderation';
import type { BoardRef } from '#shared/model/refs';
import { call } from '../connection/core';
import { ActionButton } from '../controls/action-button';
import { Placeholder } from '../controls/placeholder';
import { formatMinute } from '../controls/wording';
import { applyToOne } from '../moderation/apply';
import { DoneMark, ListBody, ReloadButton, type ListProps } from './list-parts';
import { PosterId } from './poster-id';
import { useSteadyList } from './use-steady-list';

interface BanListProps extends ListProps {
  board: BoardRef;
  onPoster: (poster: string) => void;
}

const keyOf = ({ postId, at }: Ban): string => `${postId} ${at}`;

export function BanList({ board, revision, onChange, onReload, onPoster }: BanListProps): ReactNode {
  const list = useSteadyList((before) => call('mod.bans', { ...board, before }), keyOf, revision);
  const [lifted, setLifted] = useState<string[]>([]);

  async function lift(ban: Ban): Promise<void> {
    await applyToOne(board, 'unban', ban.postId);
    setLifted((before) => [...before, keyOf(ban)]);
    onChange();
  }

  const empty = (
    <Placeholder icon="check" title="Nobody is banned">
      <p>A ban is listed here until it ends, and can be lifted even after its post is purged.</p>
    </Placeholder>
  );
  return (
    <>
      <div className="mod-tools">
        <p className="hint clipped">The bans in force, newest first.</p>
        <ReloadButton news={list.arrivals > 0 && counted(list.arrivals, 'new ban')} onReload={onReload} />
      </div>
      <ListBody list={list} label="Bans" empty={empty} onReload={onReload}>
        {list.items?.map((ban) => (
          <li key={keyOf(ban)} className="mod-entry">
            <div>
              <p className="mod-head">
                <PosterId id={ban.poster} onChoose={onPoster} />
                <strong>Until {formatMinute(ban.until)}</strong>
                <span className="hint">
                  by <bdi className="clipped">{nameActor(ban.by)}</bdi>, {formatMinute(ban.at)}
                  {ban.number !== undefined && `, for No.${ban.number}`}
                </span>
              </p>
              <p className={ban.reason ? 'mod-reason' : 'hint'}>{ban.reason || 'No reason was given.'}</p>
            </div>
            <div className="mod-actions">
              {lifted.includes(keyOf(ban)) || list.left.has(keyOf(ban)) ? (
                <DoneMark>{lifted.includes(keyOf(ban)) ? 'Lifted' : 'Ended'}</DoneMark>
              ) : (
                <ActionButton className="mod-action" action={() => lift(ban)}>
                  Lift
                </ActionButton>
              )}
            </div>
          </li>
        ))}
      </ListBody>
    </>
  );
}
