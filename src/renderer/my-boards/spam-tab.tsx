import type { ReactNode } from 'react';
import type { Board, Hosting } from '#shared/model/board';
import { DEFAULT_BRAKES, sayBraked, type Brakes } from '#shared/model/brakes';
import { boardOf, type BoardRef } from '#shared/model/refs';
import { call } from '../connection/core';
import { useQuery } from '../connection/use-query';
import { Notice } from '../controls/notice';
import { SaveBar } from '../controls/save-bar';
import { showToast } from '../controls/toasts';
import { useEdits } from '../controls/unsaved-edits';
import { useAction } from '../controls/use-action';
import { formatMinute } from '../controls/wording';
import { hrefOf } from '../navigation/route';
import { BlocklistsCard, ChecksCard, RatesCard } from './brake-cards';
import { brakeFieldsOf, parseBrakes, type BrakeFields } from './brake-fields';
import './spam-tab.css';

export function SpamTab({ board, hosting }: { board: Board; hosting: Hosting }): ReactNode {
  const ref = boardOf(board);
  const { value, error, reload } = useQuery('hosting.brakes', ref, ({ type }) => type === 'boards');
  if (value) {
    return (
      <>
        {hosting.braked && <Braked address={board.board} braked={hosting.braked} />}
        <BrakesForm board={ref} saved={value} reload={reload} />
      </>
    );
  }
  if (!error || hosting.state === 'starting') return <Notice icon="busy">Reading the board’s brakes…</Notice>;
  if (hosting.state !== 'running') return <Notice icon="offline">Start the board to change this.</Notice>;
  return (
    <Notice icon="warning" tone="error">
      The board’s brakes cannot be read. {error}
    </Notice>
  );
}

function Braked({ address, braked }: { address: string; braked: NonNullable<Hosting['braked']> }): ReactNode {
  const toQueue = (
    <a className="button" href={hrefOf({ view: 'moderation', address, tab: 'queue' })}>
      Open the queue
    </a>
  );
  return (
    <Notice icon="shield" actions={braked.held > 0 && toQueue}>
      {sayBraked(braked)} The last came at {formatMinute(braked.at)}.
    </Notice>
  );
}

function BrakesForm(props: { board: BoardRef; saved: Brakes; reload: () => Promise<void> }): ReactNode {
  const { board, saved, reload } = props;
  const { edits, isDirty, edit, discard, markSaved } = useEdits<BrakeFields>(`${board.board}/spam`);
  const { busy, error, run } = useAction();
  const fields = { ...brakeFieldsOf(saved, DEFAULT_BRAKES), ...edits };
  const { brakes, errors } = parseBrakes(fields);
  const form = { fields, errors, edit };

  /** Applies the edits to the brakes as they are at this moment, which a command may just have changed. */
  async function save(): Promise<void> {
    const current = brakeFieldsOf(await call('hosting.brakes', board), DEFAULT_BRAKES);
    const edited = parseBrakes({ ...current, ...edits }).brakes;
    if (edited) await call('hosting.setBrakes', { ...board, brakes: edited });
    await reload();
    if (!edited) return;
    markSaved();
    showToast('Brakes saved.');
  }

  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        run(save);
      }}
    >
      <RatesCard {...form} />
      <ChecksCard {...form} />
      <BlocklistsCard {...form} />
      {isDirty && (
        <SaveBar busy={busy} error={error} canSave={brakes !== undefined} onDiscard={discard}>
          {brakes ? 'These changes apply to the next post.' : 'Correct the marked fields.'}
        </SaveBar>
      )}
    </form>
  );
}
