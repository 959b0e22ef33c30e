import type { ReactNode } from 'react';
import type { Board } from '#shared/model/board';
import type { Target } from '#shared/model/refs';
import { useCommand } from '../commands/registry';
import { useQuery } from '../connection/use-query';
import { Icon } from '../controls/icon';
import { openOnSite } from './open-on-site';

type Source = NonNullable<Board['source']>;

function usePageUrl(target: Target): string | undefined {
  return useQuery('sites.link', target, ({ type }) => type === 'boards').value;
}

export function Credit({ source, target }: { source: Source; target: Target }): ReactNode {
  return (
    <span className="board-standing">
      <span>
        From{' '}
        <a href={usePageUrl(target)} target="_blank" rel="noreferrer">
          {source.name}
        </a>
      </span>
      {source.archiveOf && <span className="archive-mark">Archive of {source.archiveOf}</span>}
      <span className="post-flair" title="This site signs nothing, so a copy of it cannot be proved genuine.">
        Unsigned
      </span>
    </span>
  );
}

/** Replaces the composer on a site that Fiveleaf only reads. An archive takes no posts. */
export function PostOutside({ source, target }: { source: Source; target: Target }): ReactNode {
  useCommand('reply', () => openOnSite(target));
  const url = usePageUrl(target);
  if (source.archiveOf) return null;
  return (
    <section className="composer" aria-label={target.thread ? 'Reply' : 'New thread'}>
      <a className="composer-opener" href={url} target="_blank" rel="noreferrer">
        <Icon name="link" />
        {target.thread ? 'Reply' : 'Start a thread'} on {source.name}, in your browser
      </a>
    </section>
  );
}
