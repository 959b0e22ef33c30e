import { useEffect, type ReactNode } from 'react';
import { isBoardName } from '#shared/links/fivechan-ids';
import type { Place } from '#shared/links/place';
import { useQuery } from '../connection/use-query';
import { ActionButton } from '../controls/action-button';
import { Placeholder } from '../controls/placeholder';
import { Page } from '../frame/page';
import { hrefOf } from '../navigation/route';
import { redirect } from '../navigation/router';

/** Shown while a board's name or directory code is being resolved to its key. */
export function ResolveScreen({ place }: { place: Place }): ReactNode {
  const {
    value: key,
    error,
    reload,
  } = useQuery('directory.resolve', { alias: place.board, offline: false }, () => false);
  const name = isBoardName(place.board) ? place.board : `/${place.board}/`;

  useEffect(() => {
    if (key) redirect({ ...place, board: key });
  }, [key, place]);

  return (
    <Page title={name}>
      {error ? (
        <Placeholder icon="search" title={`${name} cannot be found`}>
          <p role="alert">{error}</p>
          <ActionButton action={() => reload().catch(() => undefined)}>Try again</ActionButton>
          <a href={hrefOf({ view: 'welcome' })}>Go to the start page</a>
        </Placeholder>
      ) : (
        <Placeholder icon="busy" title={`Finding ${name}…`} />
      )}
    </Page>
  );
}
