import { useEffect, useEffectEvent, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { isEditOf, isStuck, isUnderway } from '#shared/model/outbox';
import type { Post } from '#shared/model/post';
import { boardOf, type BoardRef } from '#shared/model/refs';
import { commandsOf } from '../commands/keys';
import { MarkupTools, onMarkupShortcut } from '../composer/markup-tools';
import { usePreview } from '../composer/use-preview';
import { call, onEvent } from '../connection/core';
import { Dialog } from '../controls/dialog';
import { Spinner } from '../controls/icon';
import { ErrorText } from '../controls/notice';
import { useAction } from '../controls/use-action';
import { Markup } from '../markup/markup';
import { headlineOf } from '../outbox/describe-entry';
import { useOutbox } from '../outbox/entries';
import { send } from '../outbox/outbox';
import { acceptedText, dropUnsentEdit, keepUnsentEdit, noteEditSent, unsentEdit } from './unsent-edits';
import './editing.css';

function warningFor({ trip, rolls }: Post): string {
  const lost = [trip && 'its tripcode', rolls && 'its dice or fortune'].filter(Boolean).join(' and ');
  return `Readers can still see the original.${lost && ` An edited post loses ${lost}.`}`;
}

/** Stays open until the board has accepted the edit, so that a refusal shows beside the text. */
export function EditDialog({ board, post, onClose }: { board: BoardRef; post: Post; onClose: () => void }): ReactNode {
  const entry = useOutbox(({ entries }) => entries.findLast((each) => isEditOf(each, post.id)));
  const current = acceptedText(post) ?? post.text;
  const [text, setText] = useState(
    () => unsentEdit(post.id) ?? (entry?.action.kind === 'edit' ? entry.action.text : current),
  );
  const { tokens, isWorthShowing } = usePreview(text, post.role);
  const [preview, setPreview] = useState<boolean>();
  const textArea = useRef<HTMLTextAreaElement>(null);
  const { busy, error, run, clearError } = useAction();
  const isSending = busy || (entry !== undefined && isUnderway(entry.status));
  const failure = entry && isStuck(entry.status) && 'reason' in entry.status && entry.status.reason;
  const previewing = preview ?? isWorthShowing;

  const close = useEffectEvent(onClose);
  useEffect(() => {
    const area = textArea.current;
    area?.setSelectionRange(area.value.length, area.value.length);
    return onEvent((event) => {
      if (event.type === 'outbox' && event.entry.status.state === 'accepted' && isEditOf(event.entry, post.id)) close();
    });
  }, [post.id]);

  function type(typed: string): void {
    setText(typed);
    clearError();
    if (typed === current) dropUnsentEdit(post.id);
    else keepUnsentEdit(post.id, typed);
  }

  function save(): void {
    if (isSending || text === current) return;
    noteEditSent(post);
    keepUnsentEdit(post.id, text);
    run(() => send(call('outbox.edit', { ...boardOf(board), postId: post.id, text })));
  }

  async function discard(): Promise<void> {
    if (entry) await call('outbox.cancel', { key: entry.key });
    dropUnsentEdit(post.id);
    onClose();
  }

  function onKeyDown(event: KeyboardEvent<HTMLTextAreaElement>): void {
    if (!commandsOf(event.nativeEvent).includes('send')) return onMarkupShortcut(event);
    // The same keys would send the reply in the form behind the dialog.
    event.preventDefault();
    event.stopPropagation();
    save();
  }

  return (
    <Dialog
      title={post.number === undefined ? 'Edit' : `Edit No.${post.number}`}
      className="edit-dialog"
      onDismiss={onClose}
    >
      <div className="stack">
        <textarea
          ref={textArea}
          aria-label="New text"
          value={text}
          readOnly={isSending}
          onChange={({ target }) => type(target.value)}
          onKeyDown={onKeyDown}
        />
        <MarkupTools textArea={textArea} previewing={previewing} onTogglePreview={() => setPreview(!previewing)} />
        {previewing && (
          <section className="edit-preview" aria-label="Preview of the edit" tabIndex={0}>
            <Markup tokens={tokens} />
          </section>
        )}
        <p className="hint">{warningFor(post)}</p>
        <ErrorText>{error ?? (failure ? `${headlineOf(entry)} ${failure}` : undefined)}</ErrorText>
        <div className="dialog-buttons">
          {text !== current && !isSending && (
            <button type="button" className="button dialog-aside" onClick={() => run(discard)}>
              Discard changes
            </button>
          )}
          <button type="button" className="button" title="What you have typed is kept" onClick={onClose}>
            Close
          </button>
          <button type="button" className="button primary" aria-disabled={isSending || text === current} onClick={save}>
            {isSending && <Spinner />}
            Send edit
          </button>
        </div>
      </div>
    </Dialog>
  );
}
