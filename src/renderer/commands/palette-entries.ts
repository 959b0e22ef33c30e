import { COMMAND_IDS, COMMANDS } from '#shared/model/commands';
import { THEMES } from '#shared/model/preferences';
import type { UnreadCounts } from '#shared/model/watching';
import { boardTitle } from '../board/standing';
import { PAGE_NAMES, placeOf, type PageView } from '../navigation/route';
import { navigate } from '../navigation/router';
import { changeSettings } from '../node/change-settings';
import { useNode } from '../node/node-state';
import { useWatchList } from '../watching/watched';
import { keysOf } from './keys';
import { isOffered, runCommand } from './registry';

export interface PaletteEntry {
  label: string;
  kind?: 'Page' | 'Board' | 'Watched' | 'Theme';
  keys?: string[];
  counts?: UnreadCounts;
  run: () => void;
}

/** Every command and destination that the palette can offer now. */
export function paletteEntries(): PaletteEntry[] {
  const commands = COMMAND_IDS.filter((id) => isOffered(id) && id !== 'palette');
  const pages = (Object.keys(PAGE_NAMES) as PageView[]).filter((view) => !commands.some((id) => id === view));
  return [
    ...commands.map((id): PaletteEntry => ({
      label: COMMANDS[id].label,
      keys: keysOf(id),
      run: () => runCommand(id),
    })),
    ...useWatchList.getState().threads.map(({ title, ref, unread, repliesToYou }): PaletteEntry => ({
      label: title,
      kind: 'Watched',
      counts: { unread, repliesToYou },
      run: () => navigate(placeOf(ref)),
    })),
    ...(useNode.getState().boards ?? []).map((board): PaletteEntry => ({
      label: boardTitle(board),
      kind: 'Board',
      run: () => navigate(placeOf(board)),
    })),
    ...pages.map((view): PaletteEntry => ({ label: PAGE_NAMES[view], kind: 'Page', run: () => navigate({ view }) })),
    ...(['system', ...THEMES] as const).map((theme): PaletteEntry => ({
      label: theme.replace('-', ' ').replace(/\b\w/g, (first) => first.toUpperCase()),
      kind: 'Theme',
      run: () => changeSettings('settings.setPreferences', { theme }),
    })),
  ];
}

/** The entries that contain every typed word. An entry that starts with the typed text comes first. */
export function matchingEntries(entries: readonly PaletteEntry[], typed: string): PaletteEntry[] {
  const text = typed.trim().toLowerCase();
  const starts = ({ label }: PaletteEntry): number => Number(label.toLowerCase().startsWith(text));
  return entries
    .filter(({ label, kind = '' }) =>
      text.split(/\s+/).every((word) => `${label} ${kind}`.toLowerCase().includes(word)),
    )
    .toSorted((a, b) => starts(b) - starts(a));
}
