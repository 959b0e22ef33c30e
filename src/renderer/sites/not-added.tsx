import type { ReactNode } from 'react';
import { formatPlace, type Place } from '#shared/links/place';
import { isLoopbackUrl } from '#shared/model/network';
import { boardOf, type BoardRef } from '#shared/model/refs';
import { Placeholder } from '../controls/placeholder';
import { isPlace } from '../navigation/route';
import { redirect, useRouter } from '../navigation/router';
import { SiteForm } from './site-form';

/** Stands for a board or a thread of a site that has not been added, and offers to add it. */
export function NotAdded({ board }: { board: BoardRef }): ReactNode {
  const route = useRouter((state) => state.route);
  // Unlike a board's own address, that of its catalog cannot be taken for a site's.
  const catalog: Place = { view: 'catalog', ...boardOf(board) };
  const shown = isPlace(route) ? route : catalog;
  const scheme = isLoopbackUrl(`http://${board.site}`) ? 'http://' : '';
  const link = scheme + formatPlace(shown.view === 'thread' ? shown : catalog);
  return (
    <Placeholder icon="network" title={`${board.site} has not been added`}>
      <p>Fiveleaf contacts a site only once you add it. The site then sees your IP address.</p>
      <SiteForm
        key={link}
        suggested={link}
        onAdded={({ id }, linked) => {
          if (id !== board.site) redirect({ ...shown, site: id, board: linked?.board ?? board.board });
        }}
      />
    </Placeholder>
  );
}
