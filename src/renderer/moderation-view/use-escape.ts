import { useEffect, useEffectEvent } from 'react';
import { isTyping } from '../commands/keys';
import { isCovered } from '../commands/listen';

/** Runs on an Escape that no field, dialog or menu has a use for. */
export function useEscape(run: () => void): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent): void => {
    if (event.key === 'Escape' && !isTyping(event) && !isCovered()) run();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKeyDown(event);
    document.addEventListener('keydown', listener);
    return () => document.removeEventListener('keydown', listener);
  }, []);
}
