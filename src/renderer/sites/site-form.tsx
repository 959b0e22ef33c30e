import { useState, type ReactNode } from 'react';
import { SITE_KINDS, type SiteKindName } from '#shared/model/site';
import { call } from '../connection/core';
import { ErrorText } from '../controls/notice';
import { useAction } from '../controls/use-action';

export const KIND_NAMES: Record<SiteKindName, string> = {
  '4chan': '4chan’s API',
  vichan: 'vichan',
  foolfuuka: 'FoolFuuka',
};

export function SiteForm({ suggested = '' }: { suggested?: string }): ReactNode {
  const [url, setUrl] = useState(suggested);
  const [mediaUrl, setMediaUrl] = useState('');
  const [kind, setKind] = useState<SiteKindName>('4chan');
  const { busy, error, run } = useAction();

  async function add(): Promise<void> {
    await call('sites.add', { url, kind, mediaUrl: mediaUrl.trim() || undefined });
    setUrl('');
    setMediaUrl('');
  }

  return (
    <form
      className="stack site-form"
      aria-label="Add a site"
      onSubmit={(event) => {
        event.preventDefault();
        run(add);
      }}
    >
      <div className="field-grid">
        <label className="field">
          <span>Site’s address</span>
          <input
            placeholder="https://example.org"
            spellCheck={false}
            value={url}
            onChange={({ target }) => setUrl(target.value)}
          />
        </label>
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
      <div className="field-row">
        <select
          aria-label="Kind"
          value={kind}
          onChange={({ target }) => setKind(SITE_KINDS.find((each) => each === target.value) ?? kind)}
        >
          {SITE_KINDS.map((each) => (
            <option key={each} value={each}>
              {KIND_NAMES[each]}
            </option>
          ))}
        </select>
        <button className="button" aria-disabled={busy}>
          Add site
        </button>
      </div>
      <ErrorText>{error}</ErrorText>
    </form>
  );
}
