import type { KeyboardEvent, ReactNode, RefObject } from 'react';
import { IS_MAC } from '../commands/keys';
import { Icon, type IconName } from '../controls/icon';
import { hrefOf } from '../navigation/route';
import { wrap, type MarkupTag } from './markup-edits';
import './markup-tools.css';

export const MARKUP_TOOLS: { tag: MarkupTag; label: string; icon: IconName; key: string; shift?: true }[] = [
  { tag: 'spoiler', label: 'Spoiler text', icon: 'hidden', key: 'S' },
  { tag: 'code', label: 'Code', icon: 'code', key: 'E' },
  { tag: 'math', label: 'Inline formula', icon: 'root', key: 'M' },
  { tag: 'eqn', label: 'Formula on its own line', icon: 'sum', key: 'M', shift: true },
];

/** A Mac uses Cmd, because there Control and a letter already move the caret. */
export function shortcutOf({ key, shift }: (typeof MARKUP_TOOLS)[number]): string {
  return `${IS_MAC ? 'Cmd' : 'Ctrl'}+${shift ? 'Shift+' : ''}${key}`;
}

function applyTag(area: HTMLTextAreaElement | null, tag: MarkupTag): void {
  if (!area || area.readOnly) return;
  const start = area.selectionStart;
  const { text, caret } = wrap(tag, area.value.slice(start, area.selectionEnd));
  area.focus();
  // `execCommand` is the only way to edit a text area that Undo can take back.
  document.execCommand('insertText', false, text);
  area.setSelectionRange(start + caret, start + caret);
}

export function onMarkupShortcut(event: KeyboardEvent<HTMLTextAreaElement>): void {
  if (!(IS_MAC ? event.metaKey : event.ctrlKey) || event.altKey) return;
  // On a keyboard layout with no Latin letters, a shortcut is matched by the key's position.
  const letter = /^[a-z]$/i.test(event.key) ? event.key.toUpperCase() : event.code.replace('Key', '');
  const tool = MARKUP_TOOLS.find(({ key, shift = false }) => key === letter && shift === event.shiftKey);
  if (!tool) return;
  event.preventDefault();
  applyTag(event.currentTarget, tool.tag);
}

interface MarkupToolsProps {
  textArea: RefObject<HTMLTextAreaElement | null>;
  previewing: boolean;
  onTogglePreview: () => void;
}

export function MarkupTools({ textArea, previewing, onTogglePreview }: MarkupToolsProps): ReactNode {
  return (
    <div className="markup-tools" role="group" aria-label="Markup">
      {MARKUP_TOOLS.map((tool) => (
        <button
          key={tool.tag}
          type="button"
          className="icon-button"
          aria-label={tool.label}
          title={`${tool.label} (${shortcutOf(tool)})`}
          onClick={() => applyTag(textArea.current, tool.tag)}
        >
          <Icon name={tool.icon} />
        </button>
      ))}
      <button type="button" className="markup-preview-toggle" aria-pressed={previewing} onClick={onTogglePreview}>
        Preview
      </button>
      <a className="icon-button" href={hrefOf({ view: 'markup' })} aria-label="Markup help" title="Markup help">
        <Icon name="help" />
      </a>
    </div>
  );
}
