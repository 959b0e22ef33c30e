import { create } from 'zustand';
import { targetKey, type Target } from '#shared/model/refs';

export interface Panel {
  /** Absent until the user opens or closes the composer. Until then the composer is open if there is a draft. */
  open?: boolean;
  /** Absent until the user switches the preview. Until then the preview shows if the text has markup worth seeing. */
  preview?: boolean;
  /** A one-time request to focus the text area. */
  focus?: { caret?: number };
  /** Where the caret last was in the text. */
  caret?: number;
  /** The key of the dump's post that the form shows, or `null` for the draft. If absent, a dump shows until it starts. */
  dumpPost?: string | null;
  /** The file that is being attached, and how many wait their turn. */
  upload?: { name: string; isShrinking: boolean; waiting: number; cancel: () => void };
  /** Those among several files that could not be attached. */
  refusedFiles?: { name: string; cause: string }[];
  /** Sends the post that is waiting for the user to choose a file host. */
  afterFileHost?: () => void;
  /** Why the last attempt to attach a file or to post failed. */
  fault?: string;
}

const UNTOUCHED: Panel = {};

/** Each composer's state lives outside the component, so that an upload continues while the user is on another page. */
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
