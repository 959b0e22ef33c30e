import { useState, type ReactNode } from 'react';
import { counted } from '#shared/model/counted';
import type { Preferences } from '#shared/model/preferences';
import { KeysEditor } from '../commands/keys-editor';

export function KeysCard({ settings }: { settings: Preferences }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const changed = Object.keys(settings.keys).length;
  return (
    <section className="card">
      <h2>Keyboard</h2>
      <p>
        {changed > 0
          ? `You have changed the keys of ${counted(changed, 'command')}.`
          : 'Every command has its usual keys.'}
      </p>
      <button type="button" className="button" onClick={() => setOpen(true)}>
        Change keys
      </button>
      {isOpen && <KeysEditor onClose={() => setOpen(false)} />}
    </section>
  );
}
