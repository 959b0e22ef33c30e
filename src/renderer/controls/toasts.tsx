import type { ReactNode } from 'react';
import { create } from 'zustand';
import { messageOf } from '#shared/model/errors';
import { hrefOf, type Destination } from '../navigation/route';
import { IconButton } from './icon';
import './messages.css';

const SHOWN_MS = { plain: 6000, withLink: 10_000 };
const MOST_SHOWN = 3;

interface Toast {
  text: string;
  /** The toast's link, which navigates to a destination or runs a callback. */
  link?: { label: string; to: Destination | (() => void) };
}

const useToasts = create<{ toasts: Toast[] }>(() => ({ toasts: [] }));

function dismiss(toast: Toast): void {
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((other) => other !== toast) }));
}

/** Shows a message that disappears by itself. A message that needs an answer belongs in a `Notice`. */
export function showToast(text: string, link?: Toast['link']): void {
  const toast = { text, link };
  useToasts.setState(({ toasts }) => ({
    toasts: [...toasts.filter((other) => other.text !== text), toast].slice(-MOST_SHOWN),
  }));
  dismissLater(toast);
}

/** Toasts get a second term if the pointer or the focus is on a link of theirs, which is then about to be used. */
function dismissLater(toast: Toast): void {
  const term = SHOWN_MS[toast.link ? 'withLink' : 'plain'];
  const isInUse = (): boolean => document.querySelector('.toast > :is(a, .text-button):is(:hover, :focus)') !== null;
  setTimeout(() => (isInUse() ? setTimeout(() => dismiss(toast), term) : dismiss(toast)), term);
}

/** Shows an error as a toast, for an action that has no form or button to show it in. */
export function toastFailure(error: unknown): void {
  showToast(messageOf(error));
}

export function Toasts(): ReactNode {
  const toasts = useToasts((state) => state.toasts);
  return (
    <div className="toasts" role="log" aria-label="Messages">
      {toasts.map((toast) => (
        <div key={toast.text} className="toast">
          <bdi>{toast.text}</bdi>
          {toast.link && <ToastLink link={toast.link} onDone={() => dismiss(toast)} />}
          <IconButton icon="close" label="Dismiss message" onClick={() => dismiss(toast)} />
        </div>
      ))}
    </div>
  );
}

function ToastLink({
  link: { label, to },
  onDone,
}: {
  link: NonNullable<Toast['link']>;
  onDone: () => void;
}): ReactNode {
  if (typeof to !== 'function')
    return (
      <a href={hrefOf(to)} onClick={onDone}>
        {label}
      </a>
    );
  return (
    <button
      type="button"
      className="text-button"
      onClick={() => {
        onDone();
        to();
      }}
    >
      {label}
    </button>
  );
}
