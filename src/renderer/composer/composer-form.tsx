import { useLayoutEffect, useRef, type KeyboardEvent, type ReactNode } from 'react';
import type { PostRules } from '#shared/model/board';
import { counted } from '#shared/model/counted';
import type { Draft } from '#shared/model/draft';
import type { Dump } from '#shared/model/dump';
import type { Target } from '#shared/model/refs';
import { draftBytes, MAX_DRAFT_BYTES } from '#shared/posting/check-draft';
import { useKeyHints } from '../commands/keys';
import { useCommand } from '../commands/registry';
import { IconButton } from '../controls/icon';
import { ErrorText } from '../controls/notice';
import { DumpStrip } from '../dump/dump-strip';
import { Markup } from '../markup/markup';
import { useRole } from '../moderation/use-role';
import { ROLE_LABELS } from '../post/role-labels';
import { AttachmentField } from './attachment-field';
import { useDraftState } from './drafts';
import { ExposureHint } from './exposure-hint';
import { FileHostField } from './file-host-field';
import { FlairField } from './flair-field';
import { FloatButton } from './float-controls';
import { editForm, isFixed, useFormContent } from './form-content';
import { IdentityField } from './identity-field';
import { MarkupTools, onMarkupShortcut } from './markup-tools';
import { updatePanel, usePanel } from './panel';
import { postDraft } from './post-draft';
import { usePreview } from './use-preview';

/** The share of the size limit at which the meter appears. */
const METER_FROM = 0.8;

interface ComposerFormProps {
  target: Target;
  rules?: PostRules;
  canPost: boolean;
  onCollapse: () => void;
}

export function ComposerForm({ target, rules, canPost, onCollapse }: ComposerFormProps): ReactNode {
  const saveError = useDraftState(target, 'saveError');
  const content = useFormContent(target);
  const { draft, editing } = content;
  const fixed = isFixed(content);
  const { focus, fault, preview } = usePanel(target);
  const role = useRole(target);
  const label = draft.staffLabel ? role : undefined;
  const { tokens, isWorthShowing } = usePreview(draft.text, label);
  const previewing = preview ?? isWorthShowing;
  const textArea = useRef<HTMLTextAreaElement>(null);
  const isReply = target.thread !== undefined;

  // The focus moves before the form is painted, or keys that are typed at once would go to the page.
  useLayoutEffect(() => {
    if (!focus || !textArea.current) return;
    const caret = focus.caret ?? textArea.current.value.length;
    textArea.current.setSelectionRange(caret, caret);
    textArea.current.focus();
    updatePanel(target, { focus: undefined, caret: focus.caret });
  }, [focus, target]);

  function edit(change: Partial<Draft>): void {
    editForm(target, change);
    updatePanel(target, { open: true, fault: undefined });
  }

  function post(): void {
    if (canPost) void postDraft(target, rules);
  }

  useCommand('send', post, canPost);
  const sendHints = useKeyHints('send');

  function onKeyDown(event: KeyboardEvent): void {
    // React also bubbles key events here from a dialog that the form opened, although that is elsewhere in the DOM.
    const isInForm = event.target instanceof Node && event.currentTarget.contains(event.target);
    if (event.nativeEvent.isComposing || !isInForm) return;
    if (event.key === 'Escape') onCollapse();
  }

  // Not a form element: Enter in the name or subject would send a post that is half written.
  return (
    <div className="composer-form" role="group" aria-label="Post form" onKeyDown={onKeyDown}>
      {editing && <DumpStrip dump={editing.dump} selected={editing.post} />}
      <div className="composer-row">
        <IdentityField target={target} />
        <input
          className="composer-name"
          aria-label="Name"
          placeholder="Name (Anonymous)"
          title="Kept for this board until you empty it. Name#password adds a tripcode, and Name##password a stronger one."
          autoComplete="off"
          value={draft.name}
          onChange={(event) => edit({ name: event.target.value })}
        />
        <input
          className="composer-options"
          aria-label="Options"
          placeholder="Options"
          title="sage, nonoko, fortune, dice+2d6"
          autoComplete="off"
          maxLength={200}
          value={draft.options ?? ''}
          onChange={(event) => edit({ options: event.target.value })}
        />
        {!isReply && (
          <input
            className="composer-subject"
            aria-label="Subject"
            placeholder="Subject"
            autoComplete="off"
            value={draft.subject}
            onChange={(event) => edit({ subject: event.target.value })}
          />
        )}
        <MarkupTools
          textArea={textArea}
          previewing={previewing}
          onTogglePreview={() => updatePanel(target, { preview: !previewing })}
        />
        <FloatButton />
        <IconButton icon="collapse" label="Hide the form and keep the draft" onClick={onCollapse} />
      </div>
      <div className="composer-text">
        <textarea
          ref={textArea}
          aria-label="Text"
          placeholder={editing ? 'This post’s text' : isReply ? 'Your reply' : 'What is the thread about?'}
          value={draft.text}
          readOnly={fixed}
          onChange={(event) => edit({ text: event.target.value })}
          onKeyDown={onMarkupShortcut}
          onBlur={({ target: { selectionEnd, value } }) =>
            updatePanel(target, { caret: selectionEnd < value.length ? selectionEnd : undefined })
          }
        />
        {previewing && (
          <section className="composer-preview" aria-label="Preview" tabIndex={0}>
            {tokens.length > 0 ? (
              <Markup tokens={tokens} />
            ) : (
              <p className="hint">Your post appears here as you type.</p>
            )}
          </section>
        )}
      </div>
      {draft.file && <FileHostField className="hint" />}
      <ExposureHint board={target} label={label} />
      <SizeMeter bytes={draftBytes(draft)} />
      <ErrorText>{fault ?? (saveError && `The draft is not saved. ${saveError}`)}</ErrorText>
      <div className="composer-row">
        <AttachmentField target={target} content={content} rules={rules} onEdit={edit} />
        <FlairField target={target} value={draft.flair} onChange={(flair) => edit({ flair })} />
        {(rules?.allowsSpoiler !== false || draft.spoiler) && (
          <label className="choice">
            <input
              type="checkbox"
              checked={draft.spoiler}
              disabled={fixed}
              onChange={(event) => edit({ spoiler: event.target.checked })}
            />
            Spoiler
          </label>
        )}
        {role && (
          <label className="choice">
            <input
              type="checkbox"
              checked={label !== undefined}
              onChange={(event) => edit({ staffLabel: event.target.checked })}
            />
            Post as {ROLE_LABELS[role]}
          </label>
        )}
        <button type="button" className="button primary" {...sendHints} disabled={!canPost} onClick={post}>
          {editing ? sendAllLabel(editing.dump) : isReply ? 'Post reply' : 'Post thread'}
        </button>
      </div>
    </div>
  );
}

function sendAllLabel({ state, posts }: Dump): string {
  return state === 'draft' ? `Send ${counted(posts.length, 'post')}` : 'Resume the dump';
}

function SizeMeter({ bytes }: { bytes: number }): ReactNode {
  if (bytes < MAX_DRAFT_BYTES * METER_FROM) return null;
  const room = MAX_DRAFT_BYTES - bytes;
  return (
    <p className="composer-meter hint">
      <meter aria-label="Size of the post" max={MAX_DRAFT_BYTES} high={MAX_DRAFT_BYTES - 1} value={bytes} />
      {Math.abs(room).toLocaleString('en')} bytes {room < 0 ? 'too many' : 'left'}
    </p>
  );
}
