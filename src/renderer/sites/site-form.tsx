import { useEffect, useId, useRef, useState, type ReactNode } from 'react';
import {
  parsePace,
  SITE_KINDS,
  SITE_PACE,
  type FoundSite,
  type SiteConfig,
  type SiteKindName,
} from '#shared/model/site';
import { call, reportUnlessDisconnected } from '../connection/core';
import { Spinner } from '../controls/icon';
import { ErrorText } from '../controls/notice';
import { useAction } from '../controls/use-action';
import './sites.css';

export const KIND_NAMES: Record<SiteKindName, string> = {
  '4chan': '4chan’s API',
  vichan: 'vichan',
  foolfuuka: 'FoolFuuka',
  wakaba: 'Wakaba or Kusaba',
};

interface SiteFormProps {
  suggested?: string;
  onAdded(config: SiteConfig, linked: FoundSite['linked']): void;
}

export function SiteForm({ suggested = '', onAdded }: SiteFormProps): ReactNode {
  const id = useId();
  const [url, setUrl] = useState(suggested);
  const [mediaUrl, setMediaUrl] = useState('');
  const [pace, setPace] = useState('');
  const [kind, setKind] = useState<SiteKindName>();
  const { busy, error, run, clearError } = useAction();
  /** The link whose site is being asked. */
  const asked = useRef<string>(undefined);

  function cancel(): void {
    if (asked.current) call('sites.stopFinding', { url: asked.current }).catch(reportUnlessDisconnected);
  }
  useEffect(() => cancel, []);

  async function add(): Promise<void> {
    const given = {
      url,
      kind,
      mediaUrl: mediaUrl.trim() || undefined,
      pace: pace.trim() ? parsePace(pace) : undefined,
    };
    asked.current = url;
    const { site, linked } = await call('sites.find', given).finally(() => (asked.current = undefined));
    const config = await call('sites.add', site);
    for (const clear of [setUrl, setMediaUrl, setPace]) clear('');
    setKind(undefined);
    onAdded(config, linked);
  }

  return (
    <form
      className="stack site-form"
      aria-label="Add a site"
      onSubmit={(event) => {
        event.preventDefault();
        run(add);
      }}
      onChange={clearError}
    >
      <div className="field">
        <label htmlFor={id}>Link to the site, a board or a thread</label>
        <div className="field-row">
          <input
            id={id}
            placeholder="https://example.org/g/"
            spellCheck={false}
            readOnly={busy}
            value={url}
            onChange={({ target }) => setUrl(target.value)}
          />
          <button className="button" aria-disabled={busy}>
            Add site
          </button>
        </div>
      </div>
      {busy && (
        <div className="field-row site-form-progress" role="status">
          <Spinner />
          <p>Finding out what kind of site it is…</p>
          <button type="button" className="button" onClick={cancel}>
            Cancel
          </button>
        </div>
      )}
      <ErrorText>{error}</ErrorText>
      <details>
        <summary>Advanced</summary>
        <div className="stack">
          <div className="field-grid">
            <label className="field">
              <span>Kind</span>
              <select
                value={kind ?? ''}
                onChange={({ target }) => setKind(SITE_KINDS.find((each) => each === target.value))}
              >
                <option value="">Find out</option>
                {SITE_KINDS.map((each) => (
                  <option key={each} value={each}>
                    {KIND_NAMES[each]}
                  </option>
                ))}
              </select>
            </label>
            <label className="field">
              <span>Seconds between requests</span>
              <input
                inputMode="decimal"
                placeholder={String(SITE_PACE.usual)}
                value={pace}
                onChange={({ target }) => setPace(target.value)}
              />
            </label>
          </div>
          {kind && (
            <p className="hint">
              The site is then not asked, so give its own address, or a link to a thread or a catalog.
            </p>
          )}
          <label className="field">
            <span>Media address</span>
            <input
              placeholder="Only if its files are elsewhere"
              spellCheck={false}
              value={mediaUrl}
              onChange={({ target }) => setMediaUrl(target.value)}
            />
          </label>
        </div>
      </details>
    </form>
  );
}
