import { useRef, useState } from 'react';
import { messageOf } from '#shared/model/errors';

interface Action {
  busy: boolean;
  error?: string;
  /** Does nothing while earlier work still runs, so a double click acts once. */
  run: (work: () => Promise<unknown>) => void;
  clearError: () => void;
}

/** Tracks whether an action that the user started is still running, and its error if it failed. */
export function useAction(): Action {
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<string>();
  const running = useRef(false);

  async function run(work: () => Promise<unknown>): Promise<void> {
    if (running.current) return;
    running.current = true;
    setBusy(true);
    setError(undefined);
    try {
      await work();
    } catch (cause) {
      setError(messageOf(cause));
    }
    running.current = false;
    setBusy(false);
  }

  return { busy, error, run: (work) => void run(work), clearError: () => setError(undefined) };
}
