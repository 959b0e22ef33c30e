import { useState, type ReactNode } from 'react';
import { Keys } from '../commands/shortcuts-dialog';
import { Dialog, DoneButton } from '../controls/dialog';
import { Icon } from '../controls/icon';
import { useViewKeys } from './use-view-keys';

const GROUPS: Record<string, [label: string, ...keys: string[]][]> = {
  Choosing: [
    ['Next or previous post', 'j', 'k'],
    ['Select or deselect the post', 'x'],
    ['Select while moving', 'J', 'K'],
    ['Select all that match', '*'],
    ['Select none', 'Esc'],
    ['Search', '/'],
    ['Show new posts', 'n'],
    ['Go to a tab', '1–6'],
  ],
  Acting: [
    ['Approve', 'a'],
    ['Remove, or reject in the queue', 'r'],
    ['Purge', 'p'],
    ['Ban', 'b'],
    ['Restore', 'u'],
    ['Dismiss reports', 'd'],
    ['Open the post in its thread', 'o'],
  ],
};

export function KeysButton(): ReactNode {
  const [isOpen, setOpen] = useState(false);
  useViewKeys({ '?': () => setOpen(true) });
  return (
    <>
      <button type="button" aria-keyshortcuts="?" onClick={() => setOpen(true)}>
        <Icon name="keys" />
        Keys
      </button>
      {isOpen && (
        <Dialog title="Keys for moderating" className="shortcuts" onDismiss={() => setOpen(false)}>
          <div className="shortcut-groups">
            {Object.entries(GROUPS).map(([name, entries]) => (
              <section key={name}>
                <h3>{name}</h3>
                <ul>
                  {entries.map(([label, ...keys]) => (
                    <li key={label}>
                      {label} <Keys keys={keys} />
                    </li>
                  ))}
                </ul>
              </section>
            ))}
          </div>
          <DoneButton onClick={() => setOpen(false)}>
            <p className="hint dialog-aside">A key acts on the selection, or else on the post that you are at.</p>
          </DoneButton>
        </Dialog>
      )}
    </>
  );
}
