import { useEffect, useId, useState, type KeyboardEvent, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { Dialog } from '../controls/dialog';
import { UnreadBadges } from '../watching/unread-badges';
import { matchingEntries, paletteEntries, type PaletteEntry } from './palette-entries';
import { Keys } from './shortcuts-dialog';

const MOST_SHOWN = 100;

export function Palette({ onClose }: { onClose: () => void }): ReactNode {
  const id = useId();
  const [entries] = useState(paletteEntries);
  const [typed, setTyped] = useState('');
  const [at, setAt] = useState(0);
  const shown = matchingEntries(entries, typed).slice(0, MOST_SHOWN);

  useEffect(() => {
    document.getElementById(`${id}-${at}`)?.scrollIntoView({ block: 'nearest' });
  }, [id, at, typed]);

  function choose(entry: PaletteEntry | undefined): void {
    if (!entry) return;
    // The dialog gives the focus back as it closes, and the command may want it elsewhere.
    flushSync(onClose);
    entry.run();
  }

  function onKeyDown(event: KeyboardEvent): void {
    const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.nativeEvent.isComposing || (move === undefined && event.key !== 'Enter')) return;
    event.preventDefault();
    if (move === undefined) choose(shown[at]);
    else setAt((at + move + shown.length) % Math.max(1, shown.length));
  }

  return (
    <Dialog title="Command palette" className="palette" onDismiss={onClose}>
      <input
        role="combobox"
        aria-label="Command"
        aria-expanded
        aria-controls={id}
        aria-activedescendant={shown.length > 0 ? `${id}-${at}` : undefined}
        placeholder="A command, a board, a watched thread or a theme"
        autoComplete="off"
        spellCheck={false}
        value={typed}
        onChange={({ target }) => {
          setTyped(target.value);
          setAt(0);
        }}
        onKeyDown={onKeyDown}
      />
      <ul id={id} role="listbox" aria-label="Commands">
        {shown.map((entry, index) => (
          <li
            key={index}
            id={`${id}-${index}`}
            role="option"
            aria-selected={index === at}
            onClick={() => choose(entry)}
            onMouseMove={() => setAt(index)}
          >
            <bdi className="clipped">{entry.label}</bdi>
            {entry.counts && (
              <span className="thread-news">
                <UnreadBadges counts={entry.counts} />
              </span>
            )}
            {entry.keys ? <Keys keys={entry.keys} /> : <span className="hint">{entry.kind}</span>}
          </li>
        ))}
      </ul>
      {shown.length === 0 && (
        <p className="hint" role="status">
          Nothing here is called that.
        </p>
      )}
    </Dialog>
  );
}
