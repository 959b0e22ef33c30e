import { useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { COMMANDS, type CommandId } from '#shared/model/commands';
import {
  defaultKeysOf,
  isDefault,
  MOST_KEYS,
  rebind,
  rivalOf,
  whyRefused,
  type ChangedKeys,
} from '#shared/model/key-bindings';
import { pressedShortcut } from '#shared/model/key-press';
import { isKeptByBrowsers } from '#shared/model/shortcuts';
import { desktop } from '../connection/desktop';
import { IconButton } from '../controls/icon';
import { nameOf, noteOn } from './key-notes';
import { IS_MAC, showShortcut, useBindings } from './keys';

interface KeyRowProps {
  id: CommandId;
  changed: ChangedKeys;
  /** Only the row that was used last asks or says anything. */
  isActive: boolean;
  onActive: () => void;
  onSave: (keys: ChangedKeys) => Promise<boolean>;
}

type Step =
  /** Waits for the key that replaces `old`, or that is added. */
  | { is: 'listening'; old?: string; message?: string }
  /** Asks whether to take keys from other commands. */
  | { is: 'asking'; wanted: string[]; message: string }
  | { is: 'done'; message?: string };

const takeFocus = (element: HTMLElement | null): void => element?.focus();

/** A command in the editor, with the prompt for its new key. */
export function KeyRow({ id, changed, isActive, onActive, onSave }: KeyRowProps): ReactNode {
  const bindings = useBindings();
  const [lastStep, setStep] = useState<Step>();
  const row = useRef<HTMLLIElement>(null);
  const step = isActive ? lastStep : undefined;
  const shortcuts = bindings[id];
  const { label } = COMMANDS[id];

  function go(next: Step): void {
    onActive();
    setStep(next);
    // The prompt and the buttons may go, and the focus must not go with them.
    if (next.is === 'done') row.current?.focus();
  }

  async function save(wanted: string[]): Promise<void> {
    go({ is: 'done' });
    const added = wanted.find((each) => !shortcuts.includes(each));
    if ((await onSave(rebind(changed, id, wanted, IS_MAC))) && added)
      setStep((now) => (now?.is === 'done' ? { is: 'done', message: noteOn(id, added, bindings) } : now));
  }

  function propose(wanted: string[]): void {
    const conflicts = wanted.flatMap((each) => {
      const rival = rivalOf(bindings, id, each, IS_MAC);
      const loss = rival && bindings[rival].length === 1 ? ', which has no other' : '';
      return rival ? `${showShortcut(each)} is the key for ${nameOf(rival)}${loss}.` : [];
    });
    if (conflicts.length > 0) go({ is: 'asking', wanted, message: conflicts.join(' ') });
    else void save(wanted);
  }

  function record(event: KeyboardEvent, old: string | undefined): void {
    const pressed = pressedShortcut(event.nativeEvent, IS_MAC);
    if (!pressed || /^(Escape|(Shift\+)?Tab)$/.test(pressed)) return;
    event.preventDefault();
    if (event.repeat) return;
    const why = whyRefused(id, pressed);
    if (why) return go({ is: 'listening', old, message: `${showShortcut(pressed)} ${why}. Press another key.` });
    const wanted = old ? shortcuts.map((each) => (each === old ? pressed : each)) : [...shortcuts, pressed];
    propose([...new Map(wanted.map((each) => [showShortcut(each), each])).values()]);
  }

  function cancelOnEscape(event: KeyboardEvent): void {
    if (event.key !== 'Escape' || !step || step.is === 'done') return;
    // Otherwise the dialog would close too.
    event.preventDefault();
    go({ is: 'done' });
  }

  return (
    <li ref={row} className="key-row" aria-label={label} tabIndex={-1} onKeyDown={cancelOnEscape}>
      <span className="key-label">{label}</span>
      <span className="keys">
        {!isDefault(bindings, id, IS_MAC) && (
          <button type="button" className="text-button" onClick={() => propose(defaultKeysOf(id, IS_MAC))}>
            Reset
          </button>
        )}
        {shortcuts.map((each) => (
          <button
            key={each}
            type="button"
            className={!desktop && isKeptByBrowsers(each) ? 'key-button key-kept' : 'key-button'}
            aria-label={`Change ${showShortcut(each)}`}
            aria-expanded={step?.is === 'listening' && step.old === each}
            onClick={() => go({ is: 'listening', old: each })}
          >
            <kbd>{showShortcut(each)}</kbd>
          </button>
        ))}
        <IconButton
          icon="plus"
          label={`Add a key for ${nameOf(id)}`}
          disabled={shortcuts.length >= MOST_KEYS}
          onClick={() => go({ is: 'listening' })}
        />
      </span>
      {step && (step.is !== 'done' || step.message) && (
        <div className="key-prompt">
          {step.message && <p role="alert">{step.message}</p>}
          {step.is === 'listening' && (
            <input
              key={step.old}
              ref={takeFocus}
              readOnly
              aria-label={`New key for ${nameOf(id)}`}
              placeholder="Press the new key"
              onKeyDown={(event) => record(event, step.old)}
            />
          )}
          {step.is === 'listening' && step.old && (
            <button
              type="button"
              className="button"
              onClick={() => void save(shortcuts.filter((each) => each !== step.old))}
            >
              Remove
            </button>
          )}
          {step.is === 'asking' && (
            <button ref={takeFocus} type="button" className="button primary" onClick={() => void save(step.wanted)}>
              Take it over
            </button>
          )}
          {step.is !== 'done' && (
            <button type="button" className="button" onClick={() => go({ is: 'done' })}>
              Cancel
            </button>
          )}
        </div>
      )}
    </li>
  );
}
