import { COMMAND_IDS, COMMANDS, scopeOf, type CommandId } from '#shared/model/commands';
import type { Bindings } from '#shared/model/key-bindings';
import { isKeptByBrowsers, worksInText } from '#shared/model/shortcuts';
import { IS_MAC, showShortcut } from './keys';

export const nameOf = (id: CommandId): string => `“${COMMANDS[id].label}”`;

/** What the user may not expect of a shortcut that they have just given to a command. */
export function noteOn(id: CommandId, shortcut: string, bindings: Bindings): string | undefined {
  const [shown, scope] = [showShortcut(shortcut), scopeOf(id)];
  const sharing = (wanted: string): CommandId | undefined =>
    COMMAND_IDS.find((other) => scopeOf(other) === wanted && bindings[other].includes(shortcut));
  if (isKeptByBrowsers(shortcut)) return `A browser keeps ${shown} for itself, so it works only in the desktop app.`;
  if (IS_MAC && shortcut.startsWith('Alt+')) return `In a text field, ${shown} still types or moves the caret.`;
  if (id === 'send' && !worksInText(shortcut)) return `${shown} works only outside the form’s fields.`;
  if (scope === 'gallery' || scope === 'text') return undefined;
  if (/^(Up|Down|Home|End|PageUp|PageDown|(Shift\+)?Space)$/.test(shortcut))
    return `${shown} no longer scrolls the page where this command works.`;
  const [general, moderating] = [scope === 'app' ? id : sharing('app'), scope === 'app' ? sharing('moderation') : id];
  return (
    general && moderating && `In moderation ${shown} means ${nameOf(moderating)}, and elsewhere ${nameOf(general)}.`
  );
}
