import { useEffect, useMemo, type ReactNode } from 'react';
import type { Board } from '#shared/model/board';
import type { Subscription } from '#shared/model/directory';
import { boardOf, FIVECHAN, sameBoard } from '#shared/model/refs';
import { NewOrder } from '../board/new-order';
import { boardTitle, standingOf } from '../board/standing';
import { useSteadyOrder } from '../board/use-steady-order';
import { CardGrid } from '../catalog/card-grid';
import { SIZE, useChoice } from '../catalog/choices';
import { call, follow } from '../connection/core';
import { useQuery } from '../connection/use-query';
import { IconButton } from '../controls/icon';
import { Placeholder } from '../controls/placeholder';
import { toastFailure } from '../controls/toasts';
import { useHideCommand } from '../filters/use-hide-command';
import { Page } from '../frame/page';
import { hrefOf } from '../navigation/route';
import { useBoardLook } from '../watching/new-threads';
import './directory.css';

/** The threads of every subscribed board, newest bump first. */
export function SubscriptionsView(): ReactNode {
  const subscriptions = useQuery('subscriptions.list', {}, ({ type }) => type === 'boards').value;
  const threads = useQuery('subscriptions.threads', {}, ({ type }) =>
    ['board', 'boards', 'filters'].includes(type),
  ).value;
  const latest = useMemo(() => (threads ?? []).map(({ board, thread }) => ({ ...thread, board })), [threads]);
  const order = useSteadyOrder(subscriptions?.flatMap(({ board }) => board ?? []) ?? [], latest, 'bump');
  const [size] = useChoice(SIZE);
  useHideCommand(() =>
    (threads ?? []).map(({ board, thread: { op } }) => ({ post: op, threadRef: { ...board, thread: op.id } })),
  );
  return (
    <Page title="Subscriptions">
      <header className="subscriptions-bar">
        <h1>Subscriptions</h1>
        {subscriptions?.map((subscription) => (
          <Subscribed key={subscription.address} subscription={subscription} />
        ))}
      </header>
      {subscriptions?.length === 0 && (
        <Placeholder icon="star" title="No subscriptions yet">
          <p>Press “Subscribe” on a board, and its threads appear here beside those of your other boards.</p>
        </Placeholder>
      )}
      <div className="catalog">
        <CardGrid
          size={size}
          cards={order.threads.map((thread) => {
            const { board } = thread;
            const home = subscriptions?.find((each) => each.board && sameBoard(each.board, board))?.board;
            return { board, thread, from: home && shortName(home) };
          })}
        />
      </div>
      <NewOrder order={order} />
    </Page>
  );
}

function shortName(board: Board): string {
  if (board.source) return `/${board.board}/ ${board.source.name}`;
  return board.code ? `/${board.code}/` : boardTitle(board);
}

/** A link to a subscribed board, which follows that board while it is mounted. */
function Subscribed({ subscription: { address, board } }: { subscription: Subscription }): ReactNode {
  const { site, board: key } = board ?? {};
  useBoardLook(board);
  useEffect(() => {
    if (site && key) return follow({ site, board: key });
    // A failure is ignored here, because opening the board's link shows the reason.
    call('directory.resolve', { alias: address, offline: false }).catch(() => undefined);
    return undefined;
  }, [site, key, address]);
  const { tone, label } = board ? standingOf(board) : { tone: 'idle', label: 'Not found yet' };
  const title = board?.details && !board.source ? boardTitle(board) : address;
  return (
    <span title={label}>
      <span className={`dot dot-${tone}`} />
      <a
        className="clipped"
        href={hrefOf({ view: 'catalog', ...boardOf(board ?? { site: FIVECHAN, board: address }) })}
      >
        {title}
      </a>
      <IconButton
        icon="close"
        label={`Unsubscribe from ${title}`}
        onClick={() => void call('subscriptions.set', { address, subscribed: false }).catch(toastFailure)}
      />
    </span>
  );
}
