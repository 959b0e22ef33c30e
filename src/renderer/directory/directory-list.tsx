import type { ReactNode } from 'react';
import type { DirectoryEntry } from '#shared/model/directory';
import { FIVECHAN } from '#shared/model/refs';
import { Placeholder } from '../controls/placeholder';
import { Page } from '../frame/page';
import { hrefOf } from '../navigation/route';
import { textSchema, useViewState } from '../navigation/view-state';
import { changeSettings } from '../node/change-settings';
import { useNode } from '../node/node-state';
import './directory.css';

export function DirectoryList({ entries }: { entries: DirectoryEntry[] }): ReactNode {
  const showAdult = useNode(({ settings }) => settings?.showAdult ?? false);
  const [filter, setFilter] = useViewState('filter', textSchema, '');
  const wanted = filter.trim().toLowerCase();
  const shown = entries
    .filter(({ code, title, adult }) => (showAdult || !adult) && `/${code}/ ${title}`.toLowerCase().includes(wanted))
    .toSorted((a, b) => a.code.localeCompare(b.code));
  return (
    <Page title="Directory">
      <div className="sheet directory">
        <header>
          <h1>Boards of 5chan</h1>
          <input
            type="search"
            aria-label="Filter boards"
            placeholder="Filter boards"
            value={filter}
            onChange={({ target }) => setFilter(target.value)}
          />
          <label className="choice">
            <input
              type="checkbox"
              role="switch"
              checked={showAdult}
              onChange={({ target }) => changeSettings('settings.setNetwork', { showAdult: target.checked })}
            />
            Show adult boards
          </label>
        </header>
        {shown.length === 0 && <Placeholder icon="search" title="No board matches" />}
        <ul aria-label="Directory">
          {shown.map((entry) => (
            <DirectoryCard key={entry.code} entry={entry} />
          ))}
        </ul>
      </div>
    </Page>
  );
}

function DirectoryCard({ entry: { code, title, rules, adult } }: { entry: DirectoryEntry }): ReactNode {
  return (
    <li>
      <a href={hrefOf({ view: 'catalog', site: FIVECHAN, board: code })}>
        <strong>/{code}/</strong> <bdi className="clipped">{title.replace(/^\/\w+\/\s*-\s*/, '')}</bdi>
        {adult && <span className="adult-mark">18+</span>}
      </a>
      {rules.length > 0 && (
        <details>
          <summary aria-label={`Rules of /${code}/`}>Rules</summary>
          <ol>
            {rules.map((rule, index) => (
              <li key={index}>{rule}</li>
            ))}
          </ol>
        </details>
      )}
    </li>
  );
}
