import type { KeyboardEvent, ReactNode, RefObject } from 'react';
import { COMMANDS, type CommandId } from '#shared/model/commands';
import { commandsOf, keysOf, useBindings } from '../commands/keys';
import { IconButton, type IconName } from '../controls/icon';
import { hrefOf } from '../navigation/route';
import { wrap, type MarkupTag } from './markup-edits';
import './markup-tools.css';

export const MARKUP_TOOLS: { tag: MarkupTag; command: CommandId; icon: IconName }[] = [
  { tag: 'spoiler', command: 'markSpoiler', icon: 'hidden' },
  { tag: 'code', command: 'markCode', icon: 'code' },
  { tag: 'math', command: 'markMath', icon: 'root' },
  { tag: 'eqn', command: 'markEquation', icon: 'sum' },
];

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
  const bound = commandsOf(event.nativeEvent);
  const tool = MARKUP_TOOLS.find(({ command }) => bound.includes(command));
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
  const bindings = useBindings();
  return (
    <div className="markup-tools" role="group" aria-label="Markup">
      {MARKUP_TOOLS.map(({ tag, command, icon }) => (
        <IconButton
          key={tag}
          icon={icon}
          label={COMMANDS[command].label}
          shortcut={keysOf(command, bindings)[0]}
          onClick={() => applyTag(textArea.current, tag)}
        />
      ))}
      <button type="button" className="markup-preview-toggle" aria-pressed={previewing} onClick={onTogglePreview}>
        Preview
      </button>
      <a href={hrefOf({ view: 'markup' })} aria-label="Markup help" title="Markup help">
        Help
      </a>
    </div>
  );
}
