import type { ReactNode } from 'react';
import type { Board, Hosting } from '#shared/model/board';
import { formatBytes, LIMITS } from '#shared/model/limits';
import { boardOf, type BoardRef } from '#shared/model/refs';
import { call } from '../connection/core';
import { ErrorText } from '../controls/notice';
import { SaveBar } from '../controls/save-bar';
import { showToast } from '../controls/toasts';
import { useEdits } from '../controls/unsaved-edits';
import { useAction } from '../controls/use-action';
import { AboutCard, LimitsCard, PostingCard, SortsCard } from './settings-cards';
import { settingsFieldsOf, isBadLimit, COUNT_NAMES, withEdits, type SettingsFields } from './settings-edits';
import { WithSettings, type SettingsProps } from './with-settings';
import './settings-tab.css';

export function SettingsTab({ board, hosting }: { board: Board; hosting: Hosting }): ReactNode {
  return (
    <>
      <WithSettings board={board}>{(props) => <SettingsForm address={board.board} {...props} />}</WithSettings>
      <KeepFiles board={boardOf(board)} hosting={hosting} />
    </>
  );
}

function SettingsForm({ address, saved, save }: SettingsProps & { address: string }): ReactNode {
  const { edits, isDirty, edit, discard, markSaved } = useEdits<SettingsFields>(`${address}/settings`);
  const { busy, error, run } = useAction();
  const fields = { ...settingsFieldsOf(saved), ...edits };
  const canSave = !COUNT_NAMES.some((name) => isBadLimit(fields[name]));

  async function submit(): Promise<void> {
    await save((current) => withEdits(current, edits));
    markSaved();
    showToast('Board settings saved.');
  }

  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        run(submit);
      }}
    >
      <AboutCard fields={fields} edit={edit} />
      <PostingCard fields={fields} edit={edit} hasCustom={saved.challenge === 'custom'} />
      <LimitsCard fields={fields} edit={edit} />
      <SortsCard fields={fields} edit={edit} />
      {isDirty && (
        <SaveBar busy={busy} error={error} canSave={canSave} onDiscard={discard}>
          {canSave ? 'Saving publishes these changes to the board’s readers.' : 'Correct the marked numbers.'}
        </SaveBar>
      )}
    </form>
  );
}

function KeepFiles({ board, hosting }: { board: BoardRef; hosting: Hosting }): ReactNode {
  const { error, run } = useAction();
  return (
    <section className="card">
      <label className="choice">
        <input
          type="checkbox"
          checked={hosting.keepFiles}
          onChange={({ target: { checked } }) =>
            run(() => call('board.setKeepFiles', { ...board, keepFiles: checked }))
          }
        />
        Keep a copy of posted files
      </label>
      <p className="hint">
        Files then stay available after their posters go offline. This computer stores and serves up to{' '}
        {formatBytes(LIMITS.keptBytesPerBoard)} for the board, and drops a file when its post is purged. This takes
        effect at once.
      </p>
      <ErrorText>{error}</ErrorText>
    </section>
  );
}
