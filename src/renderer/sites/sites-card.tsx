import { useState, type ReactNode } from 'react';
import { parsePace, SITE_PACE, type FoundSite, type SiteConfig } from '#shared/model/site';
import { call } from '../connection/core';
import { useQuery } from '../connection/use-query';
import { Dialog, DoneButton } from '../controls/dialog';
import { Spinner } from '../controls/icon';
import { LineForm } from '../controls/line-form';
import { ErrorText } from '../controls/notice';
import { showToast, toastFailure } from '../controls/toasts';
import { openAddress } from '../navigation/open-address';
import { hrefOf, placeOf } from '../navigation/route';
import { useNode } from '../node/node-state';
import { KIND_NAMES, SiteForm } from './site-form';
import './sites.css';

export function SitesCard(): ReactNode {
  const sites = useNode((state) => state.sites) ?? [];
  const isLocal = useNode(({ status }) => status?.network === 'local');
  const [browsed, setBrowsed] = useState<SiteConfig>();
  const [paced, setPaced] = useState<SiteConfig>();
  return (
    <section className="card">
      <h2>Other imageboards</h2>
      <p>
        Read, watch and save them here. A site is contacted only once you add it, and then sees your IP address.
        {isLocal && ' In local mode only a site on this computer can be read.'}
      </p>
      {sites.length > 0 && (
        <ul className="peers" aria-label="Sites">
          {sites.map((site) => (
            <li key={site.id}>
              <div>
                <strong>{site.id}</strong>
                <p className="hint">
                  {KIND_NAMES[site.kind]}
                  {site.mediaUrl !== site.url && ` · files at ${site.mediaUrl}`}
                  {` · a request every ${site.pace ?? SITE_PACE.usual} s`}
                </p>
              </div>
              <button type="button" className="button" onClick={() => setBrowsed(site)}>
                Boards…
              </button>
              <button type="button" className="button" onClick={() => setPaced(site)}>
                Pace…
              </button>
              <button
                type="button"
                className="button"
                onClick={() => void call('sites.remove', { site: site.id }).catch(toastFailure)}
              >
                Remove
              </button>
            </li>
          ))}
        </ul>
      )}
      <SiteForm onAdded={announce} />
      {paced && <PaceDialog site={paced} onClose={() => setPaced(undefined)} />}
      {browsed && <BoardsDialog site={browsed.id} onClose={() => setBrowsed(undefined)} />}
    </section>
  );
}

function announce({ id, kind }: SiteConfig, linked: FoundSite['linked']): void {
  const link = linked && { label: linked.thread ? 'Open the thread' : `Open /${linked.board}/`, to: placeOf(linked) };
  showToast(`Added ${id} (${KIND_NAMES[kind]}).`, link);
}

function PaceDialog({ site, onClose }: { site: SiteConfig; onClose: () => void }): ReactNode {
  async function save(text: string): Promise<void> {
    await call('sites.setPace', { site: site.id, pace: parsePace(text) });
    onClose();
  }
  return (
    <Dialog title={`Pace of ${site.id}`} onDismiss={onClose}>
      <div className="stack">
        <LineForm
          label="Seconds between requests"
          value={String(site.pace ?? SITE_PACE.usual)}
          button="Save"
          onSubmit={save}
        />
        <p className="hint">
          From {SITE_PACE.fastest} to {SITE_PACE.slowest}, and at least {SITE_PACE.usual} on 4chan. A site may ban a
          reader who asks too often. Above {SITE_PACE.usual}, new posts also take longer to arrive.
        </p>
        <div className="dialog-buttons">
          <button type="button" className="button" onClick={onClose}>
            Cancel
          </button>
        </div>
      </div>
    </Dialog>
  );
}

function BoardsDialog({ site, onClose }: { site: string; onClose: () => void }): ReactNode {
  const { value: boards, error } = useQuery('sites.boards', { site }, () => false);
  return (
    <Dialog title={`Boards of ${site}`} onDismiss={onClose}>
      <div className="stack">
        <LineForm
          label="Board"
          placeholder="/g/"
          button="Open"
          onSubmit={(board) => openAddress(`${site}/${board}/catalog`)}
        />
        <ErrorText>{error}</ErrorText>
        {!boards && !error && <Spinner />}
        {boards?.length === 0 && <p className="hint">This site has no list of its boards.</p>}
        <ul className="site-boards">
          {boards?.map(({ board, title }) => (
            <li key={board}>
              <a className="clipped" href={hrefOf({ view: 'catalog', site, board })}>
                /{board}/ {title}
              </a>
            </li>
          ))}
        </ul>
        <DoneButton onClick={onClose} />
      </div>
    </Dialog>
  );
}
