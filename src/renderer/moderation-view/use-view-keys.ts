import { useEffect, useEffectEvent } from 'react';
import { plainKeyOf } from '../commands/keys';
import { isCovered } from '../commands/listen';

/** Gives single keys a meaning in this view, ahead of any that they have in the rest of the app. */
export function useViewKeys(handlers: Record<string, (() => void) | undefined>): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent): void => {
    const key = plainKeyOf(event);
    const handler = key === undefined || event.isComposing || isCovered() ? undefined : handlers[key];
    if (!handler) return;
    event.preventDefault();
    // A key that is held down may move, but must not act on one post after another.
    if (!event.repeat || /^[jk]$/i.test(event.key)) handler();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKeyDown(event);
    document.addEventListener('keydown', listener);
    return () => document.removeEventListener('keydown', listener);
  }, []);
}
