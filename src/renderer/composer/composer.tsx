import { useEffect, useRef, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { tokenizePost } from '#shared/markup/dialects';
import { excerpt } from '#shared/markup/excerpt';
import type { PostRules } from '#shared/model/board';
import { hasContent } from '#shared/model/draft';
import type { Target } from '#shared/model/refs';
import { useCommand } from '../commands/registry';
import { onEachConnection } from '../connection/core';
import { Icon } from '../controls/icon';
import { DumpNotice } from '../dump/dump-notice';
import { useDumpAt } from '../dump/dumps';
import { useNode } from '../node/node-state';
import { OutboxTray } from '../outbox/outbox-tray';
import { NO_FILES, useFileDrops } from './attach-file';
import { ComposerForm } from './composer-form';
import { syncDraft } from './drafts';
import { FileHostDialog } from './file-host-dialog';
import { openPicker } from './open-picker';
import { FloatHandle } from './float-controls';
import { useFloating, usePlacement } from './floating';
import { openComposer, updatePanel, usePanel } from './panel';
import { useUncovering } from './uncover';
import { useFormContent } from './form-content';
import { RefusedFiles } from './refused-files';
import './composer.css';

interface ComposerProps {
  target: Target;
  rules?: PostRules;
  /** Why nothing can be posted here, if that is so. A draft that was begun can still be read and copied. */
  closed?: string;
}

/** The posting form. It stays in view, so that the user need not scroll away from the post being answered. */
export function Composer({ target, rules, closed }: ComposerProps): ReactNode {
  const { site, board, thread } = target;
  const { draft, editing } = useFormContent(target);
  const dump = useDumpAt(target);
  const panel = usePanel(target);
  const dragging = useFileDrops(target, closed ?? (rules?.refusesLink ? NO_FILES : undefined));
  const settings = useNode((state) => state.settings);
  const opener = useRef<HTMLButtonElement>(null);
  const isBegun = hasContent(draft);
  const isAvailable = !closed || isBegun;
  const isOpen = isAvailable && (panel.open ?? isBegun);
  const box = useRef<HTMLElement>(null);
  const isFloating = usePlacement(({ floats }) => floats) && isOpen;
  useFloating(box, isFloating);
  useUncovering(box, isOpen, isFloating);

  useCommand('reply', () => openComposer(target), isAvailable);
  useCommand('attach', () => openPicker(target), !closed);

  useEffect(() => {
    const sync = (): void => syncDraft({ site, board, thread });
    const stop = onEachConnection(sync);
    window.addEventListener('focus', sync);
    return () => {
      stop();
      window.removeEventListener('focus', sync);
    };
  }, [site, board, thread]);

  function collapse(): void {
    flushSync(() => updatePanel(target, { open: false }));
    opener.current?.focus();
  }

  return (
    <section
      ref={box}
      className={isFloating ? 'composer composer-floating' : 'composer'}
      aria-label={thread ? 'Reply' : 'New thread'}
    >
      {isFloating && <FloatHandle />}
      <OutboxTray target={target} />
      {dump && <DumpNotice dump={dump} isInForm={isOpen && editing !== undefined} />}
      <RefusedFiles target={target} />
      {closed && (
        <p className="composer-closed">
          <Icon name="lock" />
          {closed}
        </p>
      )}
      {isOpen && <ComposerForm target={target} rules={rules} canPost={!closed} onCollapse={collapse} />}
      {isAvailable && !isOpen && (
        <button ref={opener} type="button" className="composer-opener" onClick={() => openComposer(target)}>
          <Icon name="write" />
          {isBegun ? <strong>Continue your draft</strong> : thread ? 'Write a reply' : 'Start a thread'}
          {isBegun && <span className="clipped">{draft.subject || excerpt(tokenizePost(draft), 200)}</span>}
        </button>
      )}
      {panel.afterFileHost && settings && (
        <FileHostDialog
          settings={settings}
          onChosen={panel.afterFileHost}
          onClose={() => updatePanel(target, { afterFileHost: undefined })}
        />
      )}
      {dragging && (
        <div className="drop-zone">
          <Icon name="picture" />
          Drop the file to attach it, or several for a dump
        </div>
      )}
    </section>
  );
}
