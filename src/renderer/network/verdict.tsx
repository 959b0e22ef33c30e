import { useState, type ReactNode } from 'react';
import { ACCESS_LABELS, READERS, type Access, type NextStep, type Reachability } from '#shared/model/reachability';
import { Notice } from '../controls/notice';
import { hrefOf } from '../navigation/route';
import { AutoTlsDialog } from './auto-tls-dialog';
import './verdict.css';

const TONES: Record<Access['state'], string> = {
  yes: 'good',
  partly: 'busy',
  unproved: 'busy',
  no: 'bad',
  checking: 'idle',
  local: 'idle',
};

interface VerdictProps {
  verdict: Reachability;
  /** The Network page shows the node's warnings and settings itself. */
  isOnNetworkPage?: boolean;
}

/** The core's verdict on whether readers can get to a board. */
export function Verdict({ verdict, isOnNetworkPage = false }: VerdictProps): ReactNode {
  const { desktop, browser, nextStep, trackers } = verdict;
  const isSame = desktop.state === browser.state && desktop.reason === browser.reason;
  return (
    <div className="verdict">
      <ul aria-label="Who can reach the board">
        {isSame ? (
          <Readers name="Other readers" access={desktop} />
        ) : (
          <>
            <Readers name={READERS.desktop} access={desktop} />
            <Readers name={READERS.browser} access={browser} />
          </>
        )}
      </ul>
      {!isOnNetworkPage && <Warnings warnings={verdict.warnings} />}
      {nextStep && <Step step={nextStep} isOnNetworkPage={isOnNetworkPage} />}
      <Trackers trackers={trackers} />
    </div>
  );
}

export function Warnings({ warnings }: { warnings: string[] }): ReactNode {
  return warnings.map((warning) => (
    <Notice key={warning} icon="warning" tone="warning">
      {warning}
    </Notice>
  ));
}

function Readers({ name, access: { state, reason } }: { name: string; access: Access }): ReactNode {
  return (
    <li>
      <span className={`dot dot-${TONES[state]}`} />
      <div>
        <strong>
          {name}: {ACCESS_LABELS[state]}
        </strong>
        <div className="hint">{reason}</div>
      </div>
    </li>
  );
}

function Step({ step, isOnNetworkPage }: { step: NextStep; isOnNetworkPage: boolean }): ReactNode {
  const [isAsking, setAsking] = useState(false);
  return (
    <div className="verdict-step">
      <p>
        <strong>Next step:</strong> {step.text} {step.command && <code className="code">{step.command}</code>}
      </p>
      {step.action === 'certificate' && (
        <button type="button" className="button" onClick={() => setAsking(true)}>
          Get a certificate…
        </button>
      )}
      {step.action === 'network' && !isOnNetworkPage && (
        <a className="button" href={hrefOf({ view: 'network' })}>
          Open Network
        </a>
      )}
      {isAsking && <AutoTlsDialog onClose={() => setAsking(false)} />}
    </div>
  );
}

function Trackers({ trackers }: Pick<Reachability, 'trackers'>): ReactNode {
  const problems = trackers.filter(({ problem }) => problem);
  if (problems.length === 0) return null;
  return (
    <details>
      <summary>
        Listed on {trackers.filter(({ state }) => state === 'listed').length} of {trackers.length} trackers
      </summary>
      {problems.map(({ url, problem }) => (
        <p key={url} className="hint">
          {problem}
        </p>
      ))}
    </details>
  );
}
