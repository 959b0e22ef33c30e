import type { ReactNode } from 'react';
import { isAppLink, routeOfToken, webHrefOf } from '#shared/links/app-links';
import { parseWebUrl } from '#shared/links/file-link';
import type { TokenOf } from '#shared/model/tokens';
import { showToast } from '../controls/toasts';
import { Embed } from '../media/embed';
import { hrefOf, isPlace, parseRoute } from '../navigation/route';
import { useNode } from '../node/node-state';
import { placeOnSite, SiteLink } from '../sites/site-link';

export function BoardLink({ token }: { token: TokenOf<'board'> }): ReactNode {
  const route = parseRoute(routeOfToken(token));
  if (isPlace(route)) {
    return (
      <a className="quote-link" href={hrefOf(route)}>
        {token.text}
      </a>
    );
  }
  const explain = (): void =>
    showToast(`That link cannot be opened. ${route.view === 'unknown' ? route.reason : 'It names no board.'}`);
  return (
    <button type="button" className="quote-link quote-unknown" onClick={explain}>
      {token.text}
    </button>
  );
}

export function WebLink({ token: { text, href } }: { token: TokenOf<'link'> }): ReactNode {
  const isOnAddedSite = useNode(({ sites = [] }) => sites.some(({ id }) => id === placeOnSite(href)?.site));
  const route = isAppLink(href) ? parseRoute(href) : undefined;
  if (route && isPlace(route)) return <a href={hrefOf(route)}>{text}</a>;
  if (isOnAddedSite) return <SiteLink text={text} href={href} />;
  const target = webHrefOf(href);
  const { hostname = '' } = parseWebUrl(target) ?? {};
  // A label can pose as another address, and so can a look-alike letter or a user name before an @.
  const showsHost =
    text === href && /^https?:\/\/([^/:?#]*)(?::\d+)?(?:[/?#]|$)/i.exec(text)?.[1]?.toLowerCase() === hostname;
  return (
    <>
      <a href={target} title={target} target="_blank" rel="noreferrer">
        {text}
      </a>
      {!showsHost && <bdi className="link-host"> ({hostname})</bdi>}
      <Embed link={target} />
    </>
  );
}
