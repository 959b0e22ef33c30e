import { useState, type KeyboardEvent, type ReactNode, type SyntheticEvent } from 'react';

/** Hovering shows the content. A click or a key uncovers it for good, and only then do the links in it work. */
export function Spoiler({ children }: { children: ReactNode }): ReactNode {
  const [covered, setCovered] = useState(true);

  function uncover(event: SyntheticEvent): void {
    event.preventDefault();
    event.stopPropagation();
    setCovered(false);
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
