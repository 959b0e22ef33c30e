import type { KeyboardEvent, ReactNode, SyntheticEvent } from 'react';
import { useOpened } from '../post/use-opened';

/** Hovering shows the content. A click or a key uncovers it for good, and only then do the links in it work. */
export function Spoiler({ index, children }: { index: number; children: ReactNode }): ReactNode {
  const [isUncovered, setUncovered] = useOpened(`spoiler ${index}`);
  const covered = !isUncovered;

  function uncover(event: SyntheticEvent): void {
    event.preventDefault();
    event.stopPropagation();
    setUncovered(true);
  }
  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Enter' || event.key === ' ') uncover(event);
  }

  const asButton = {
    role: 'button',
    'aria-label': 'Reveal hidden text',
    onClickCapture: uncover,
    onAuxClickCapture: uncover,
    onKeyDownCapture: onKeyDown,
  };
  return (
    <span
      className={covered ? 'spoiler spoiler-covered' : 'spoiler'}
      tabIndex={covered ? 0 : -1}
      {...(covered && asButton)}
    >
      <span className="spoiler-content">{children}</span>
    </span>
  );
}
