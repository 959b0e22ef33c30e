import type { ReactNode } from 'react';
import { counted } from '#shared/model/counted';
import type { ThreadRef } from '#shared/model/refs';
import type { SavedDetails } from '#shared/model/saved';
import { call } from '../connection/core';
import { ActionButton } from '../controls/action-button';
import { Notice } from '../controls/notice';
import { formatMinute } from '../controls/wording';
import { useLibrary } from './use-library';
import './saving.css';

function describeState({ state, checkedAt, complete }: SavedDetails): string {
  const partial = complete ? '' : ' Its replies have not all been saved.';
  if (state === 'gone') return `It is gone from the board.${partial}`;
  if (state === 'unreachable') return `Its board cannot be reached, so it may still be there.${partial}`;
  if (checkedAt === undefined) return 'It was imported, and has not been compared with its board.';
  return state === 'live'
    ? 'It is live, and new replies are saved too.'
    : `It was archived on the board as of ${formatMinute(checkedAt)}.`;
}

export function SavedState({ saved }: { saved: SavedDetails }): ReactNode {
  return (
    <>
      <strong>Saved on {formatMinute(saved.savedAt)}.</strong> {describeState(saved)}
    </>
  );
}

export function SavedFiles({ saved: { ref, files, missing, failed, failure } }: { saved: SavedDetails }): ReactNode {
  if (missing === 0) return null;
  if (failed < missing) {
    return (
      <span className="saved-progress">
        <progress aria-label="Files saved" value={files} max={files + missing} />
        {files} of {counted(files + missing, 'file')}
      </span>
    );
  }
  return (
    <span className="saved-progress" title={failure}>
      {counted(missing, 'file')} missing
      <ActionButton action={() => call('archive.save', ref)}>Fetch again</ActionButton>
    </span>
  );
}

/** Says what has become of a saved thread, or that files are missing. A live thread that is saved whole needs no word. */
export function SavedNotice({ threadRef }: { threadRef: ThreadRef }): ReactNode {
  const { value: saved } = useLibrary('archive.get', threadRef);
  if (!saved) return null;
  const hasLostFiles = saved.missing > 0 && saved.failed >= saved.missing;
  if (saved.state === 'live' && saved.checkedAt !== undefined && !hasLostFiles) return null;
  const isUnsure = saved.state === 'unreachable' || (saved.state !== 'gone' && !saved.following);
  // The error is ignored here, because a failed refresh shows in the saved thread's state.
  const check = (): Promise<unknown> => call('thread.refresh', threadRef).catch(() => null);
  return (
    <Notice
      icon={saved.state === 'unreachable' ? 'offline' : 'save'}
      actions={
        <>
          <SavedFiles saved={saved} />
          {isUnsure && <ActionButton action={check}>Ask the board</ActionButton>}
        </>
      }
    >
      <SavedState saved={saved} />
    </Notice>
  );
}
