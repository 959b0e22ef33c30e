import { create } from 'zustand';
import { targetKey, type Target } from '#shared/model/refs';

export interface Panel {
  /** Absent until it is opened or closed. It then shows by itself if there is a draft. */
  open?: boolean;
  /** Absent until it is switched. It then shows by itself if the text has markup worth seeing. */
  preview?: boolean;
  /** Asks for the focus to go to the text, once. */
  focus?: { caret?: number };
  /** Where the caret last was in the text. */
  caret?: number;
  upload?: { name: string; cancel: () => void };
  /** A post waits for the user to say where files go. This sends it. */
  afterFileHost?: () => void;
  /** Why the last try to attach or post came to nothing. */
  fault?: string;
}

const UNTOUCHED: Panel = {};

/** Kept outside the composer, so that an upload goes on while the user looks at another page. */
const usePanels = create<Record<string, Panel | undefined>>(() => ({}));

export function usePanel(target: Target): Panel {
  return usePanels((panels) => panels[targetKey(target)] ?? UNTOUCHED);
}

export function panelOf(target: Target): Panel {
  return usePanels.getState()[targetKey(target)] ?? UNTOUCHED;
}

export function updatePanel(target: Target, change: Panel): void {
  usePanels.setState({ [targetKey(target)]: { ...panelOf(target), ...change } });
}

export function openComposer(target: Target, caret?: number): void {
  updatePanel(target, { open: true, focus: { caret } });
}
