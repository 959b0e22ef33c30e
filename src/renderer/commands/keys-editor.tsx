import { useState, type ReactNode } from 'react';
import type { CommandId } from '#shared/model/commands';
import type { ChangedKeys } from '#shared/model/key-bindings';
import { call } from '../connection/core';
import { desktop } from '../connection/desktop';
import { Dialog, DoneButton } from '../controls/dialog';
import { ErrorText } from '../controls/notice';
import { messageOf } from '#shared/model/errors';
import { useNode } from '../node/node-state';
import { KeyGroups } from './key-groups';
import { KeyRow } from './key-row';
import { showShortcut } from './keys';
import './keys-editor.css';

const NONE: ChangedKeys = {};
const BROWSERS_OWN = ['CommandOrControl+T', 'CommandOrControl+W', 'Control+Tab'].map(showShortcut).join(', ');

export function KeysEditor({ onClose }: { onClose: () => void }): ReactNode {
  const changed = useNode(({ settings }) => settings?.keys ?? NONE);
  const [active, setActive] = useState<CommandId>();
  const [beforeReset, setBeforeReset] = useState<ChangedKeys>();
  const [error, setError] = useState<string>();

  // A failure is shown here, because a toast would be behind the dialog.
  async function save(keys: ChangedKeys): Promise<boolean> {
    try {
      useNode.setState({ settings: await call('settings.setPreferences', { keys }) });
      setError(undefined);
      setBeforeReset(undefined);
      return true;
    } catch (cause) {
      setError(`The keys are not changed. ${messageOf(cause)}`);
      return false;
    }
  }

  async function resetOrUndo(): Promise<void> {
    setActive(undefined);
    if ((await save(beforeReset ?? NONE)) && !beforeReset) setBeforeReset(changed);
  }

  return (
    <Dialog title="Change keys" className="shortcuts keys-editor" onDismiss={onClose}>
      <p className="hint">
        Click a key to change or remove it.
        {!desktop && ` A browser keeps some for itself (${BROWSERS_OWN}): dashed keys work only in the desktop app.`}
      </p>
      <KeyGroups
        row={(id) => (
          <KeyRow
            key={id}
            id={id}
            changed={changed}
            isActive={id === active}
            onActive={() => setActive(id)}
            onSave={save}
          />
        )}
      />
      <ErrorText>{error}</ErrorText>
      <DoneButton onClick={onClose}>
        <button
          type="button"
          className="button dialog-aside"
          disabled={!beforeReset && Object.keys(changed).length === 0}
          onClick={() => void resetOrUndo()}
        >
          {beforeReset ? 'Undo the reset' : 'Reset all keys'}
        </button>
      </DoneButton>
    </Dialog>
  );
}
