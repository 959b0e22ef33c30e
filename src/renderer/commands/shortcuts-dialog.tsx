import { useState, type ReactNode } from 'react';
import { COMMANDS } from '#shared/model/commands';
import { Dialog, DoneButton } from '../controls/dialog';
import { KeyGroups } from './key-groups';
import { keysOf, useBindings } from './keys';
import { KeysEditor } from './keys-editor';

export function Keys({ keys }: { keys: readonly string[] }): ReactNode {
  return (
    <span className="keys">
      {keys.map((each) => (
        <kbd key={each}>{each}</kbd>
      ))}
    </span>
  );
}

export function ShortcutsDialog({ onClose }: { onClose: () => void }): ReactNode {
  const bindings = useBindings();
  const [isEditing, setEditing] = useState(false);
  if (isEditing) return <KeysEditor onClose={onClose} />;
  return (
    <Dialog title="Keyboard shortcuts" className="shortcuts" onDismiss={onClose}>
      <KeyGroups
        row={(id) => (
          <li key={id}>
            {COMMANDS[id].label} <Keys keys={keysOf(id, bindings)} />
          </li>
        )}
      />
      <DoneButton onClick={onClose}>
        <button type="button" className="button dialog-aside" onClick={() => setEditing(true)}>
          Change keys
        </button>
      </DoneButton>
    </Dialog>
  );
}
