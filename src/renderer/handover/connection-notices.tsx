import { useState, type ReactNode } from 'react';
import { useConnection, usePortTaken } from '../connection/core';
import { desktop } from '../connection/desktop';
import { ConfirmDialog } from '../controls/confirm-dialog';
import { Notice } from '../controls/notice';
import { showToast } from '../controls/toasts';
import { useLooseText } from './arrive';
import { continueInNewTab, moveWindow, useFailedMove } from './leave';
import './handover.css';

/** Says that the core is lost and what to do, and offers the text that a move to its new address had no field for. */
export function ConnectionNotices(): ReactNode {
  const lost = useConnection(({ state }) => state === 'lost');
  return (
    <>
      {lost && (desktop ? <LostInWindow /> : <LostInBrowser />)}
      <LooseText />
    </>
  );
}

function NoticeButton({ onClick, children }: { onClick: () => void; children: string }): ReactNode {
  return (
    <button type="button" className="button" onClick={onClick}>
      {children}
    </button>
  );
}

function LostInWindow(): ReactNode {
  const { failed } = useFailedMove();
  if (failed) {
    const retry = <NoticeButton onClick={() => moveWindow(failed.address)}>Try again</NoticeButton>;
    return (
      <Notice icon="warning" tone="error" actions={retry}>
        <strong>Fiveleaf’s core is back at another address.</strong> {failed.reason}
      </Notice>
    );
  }
  return (
    <Notice icon="busy" tone="warning">
      <strong>Fiveleaf’s core is not answering.</strong> It is being started again, and what you type is kept.
    </Notice>
  );
}

function LostInBrowser(): ReactNode {
  const isTaken = usePortTaken();
  const [isAsking, setAsking] = useState(false);
  const move = <NoticeButton onClick={() => setAsking(true)}>New address…</NoticeButton>;
  return (
    <>
      {isTaken ? (
        <Notice icon="warning" tone="warning" actions={move}>
          <strong>Another program now answers at this address.</strong> Do not reload. Start Fiveleaf, and give this
          page its new address: your tabs and what you typed go along.
        </Notice>
      ) : (
        <Notice icon="busy" tone="warning" actions={move}>
          <strong>Fiveleaf’s core is not answering.</strong> What you type is kept. If you closed Fiveleaf, start it
          again. This page reconnects if it gets port {location.port}, and otherwise needs its new address.
        </Notice>
      )}
      {isAsking && <NewAddressDialog onClose={() => setAsking(false)} />}
    </>
  );
}

function NewAddressDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [address, setAddress] = useState('');
  async function move(): Promise<void> {
    continueInNewTab(address);
    showToast('Opened in a new tab. If all is there, close this one.');
  }
  return (
    <ConfirmDialog title="Continue at a new address" confirm="Continue there" action={move} onClose={onClose}>
      <p>Your tabs and what you typed open there, in a new browser tab.</p>
      <label className="field handover">
        <span>The address that Fiveleaf printed</span>
        <input
          value={address}
          placeholder="http://127.0.0.1:…/?token=…"
          spellCheck={false}
          autoComplete="off"
          onChange={({ target }) => setAddress(target.value)}
        />
      </label>
    </ConfirmDialog>
  );
}

function LooseText(): ReactNode {
  const { loose } = useLooseText();
  if (loose.length === 0) return null;
  const dismiss = <NoticeButton onClick={() => useLooseText.setState({ loose: [] })}>Dismiss</NoticeButton>;
  return (
    <Notice icon="copy" actions={dismiss}>
      <strong>Fiveleaf has moved to a new address.</strong> You had typed this, and can copy it from here.
      <div className="loose-text">
        {loose.map(({ label, text }, index) => (
          <label key={index} className="field">
            <span>{label}</span>
            <textarea
              readOnly
              rows={text.includes('\n') ? 3 : 1}
              value={text}
              onFocus={({ target }) => target.select()}
            />
          </label>
        ))}
      </div>
    </Notice>
  );
}
