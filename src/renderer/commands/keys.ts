import { COMMAND_IDS, type CommandId } from '#shared/model/commands';
import { bindingsOf, type Bindings, type ChangedKeys } from '#shared/model/key-bindings';
import { pressedShortcut } from '#shared/model/key-press';
import { onPlatform, partsOf, worksInText } from '#shared/model/shortcuts';
import { useNode } from '../node/node-state';

export const IS_MAC = navigator.userAgent.includes('Macintosh');

let known: { changed?: ChangedKeys; bindings: Bindings } = { bindings: bindingsOf({}, IS_MAC) };

function bindingsIn({ settings }: { settings?: { keys: ChangedKeys } } = useNode.getState()): Bindings {
  const changed = settings?.keys;
  if (changed !== known.changed) known = { changed, bindings: bindingsOf(changed ?? {}, IS_MAC) };
  return known.bindings;
}

export function useBindings(): Bindings {
  return useNode(bindingsIn);
}

const isOn = ({ target }: KeyboardEvent, selector: string): boolean =>
  target instanceof Element && target.matches(selector);

export function isTyping(event: KeyboardEvent): boolean {
  return isOn(event, 'input:not([type=checkbox], [type=radio]), textarea, select');
}

/** Whether the key works the control that has the focus. */
export function pressesControl(event: KeyboardEvent): boolean {
  if (event.ctrlKey || event.metaKey || event.altKey) return false;
  if (event.key === ' ') return isOn(event, 'button, input, summary, [role=button]');
  return event.key.startsWith('Arrow') && isOn(event, 'input, video, audio');
}

/** The commands, of any scope, that have the key that was pressed. */
export function commandsOf(event: KeyboardEvent): CommandId[] {
  const pressed = event.isComposing ? undefined : pressedShortcut(event, IS_MAC);
  // A player that has the focus handles Space itself.
  if (!pressed || (pressed === 'Space' && isOn(event, 'video, audio'))) return [];
  // In a text field on a Mac, Alt types a character or moves the caret by a word.
  if (isTyping(event) && (!worksInText(pressed) || (IS_MAC && pressed.startsWith('Alt+')))) return [];
  const [bindings, wanted] = [bindingsIn(), onPlatform(pressed, IS_MAC)];
  return COMMAND_IDS.filter((id) => bindings[id].some((each) => onPlatform(each, IS_MAC) === wanted));
}

const SHOWN_AS: Record<string, string> = {
  Control: 'Ctrl',
  Meta: '⌘',
  Left: '←',
  Right: '→',
  Up: '↑',
  Down: '↓',
  Plus: '+',
};

/** A shortcut as it is shown to the user, such as `Ctrl+K`. */
export function showShortcut(shortcut: string): string {
  const { modifiers, key } = partsOf(onPlatform(shortcut, IS_MAC));
  return [...modifiers, key].map((part) => SHOWN_AS[part] ?? part).join('+');
}

export function keysOf(id: CommandId, bindings = bindingsIn()): string[] {
  return bindings[id].map(showShortcut);
}

export function useKeys(id: CommandId): string[] {
  return keysOf(id, useBindings());
}

interface KeyHints {
  title?: string;
  'aria-keyshortcuts'?: string;
}

/** The attributes with which a button tells of its command's keys. */
export function keyHintsOf(id: CommandId, bindings: Bindings, label?: string): KeyHints {
  const [first] = keysOf(id, bindings);
  if (!first) return { title: label };
  const forAria = bindings[id].map((each) => onPlatform(each, IS_MAC).replace(/\b(Left|Right|Up|Down)$/, 'Arrow$1'));
  return { title: label ? `${label} (${first})` : first, 'aria-keyshortcuts': forAria.join(' ') };
}

export function useKeyHints(id: CommandId, label?: string): KeyHints {
  return keyHintsOf(id, useBindings(), label);
}
