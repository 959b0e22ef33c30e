import { useEffect, type ReactNode } from 'react';
import type { Board } from '#shared/model/board';
import { boardOf, FIVECHAN } from '#shared/model/refs';
import { OpeningBoard } from '../board/opening-board';
import { UnreadBoard } from '../board/reach-messages';
import { boardTitle } from '../board/standing';
import { useBoard } from '../board/use-board';
import { follow } from '../connection/core';
import { Placeholder } from '../controls/placeholder';
import { Page } from '../frame/page';
import { RunButton } from '../my-boards/run-button';
import { hrefOf, placeOf, type ModerationTab } from '../navigation/route';
import { ModerationView } from './moderation-view';

/** The calling component must have the address as its React key. */
export function ModerationScreen({ address, tab }: { address: string; tab?: ModerationTab }): ReactNode {
  const { view, error } = useBoard({ site: FIVECHAN, board: address }, false);
  useEffect(() => follow({ site: FIVECHAN, board: address }), [address]);
  if (!view) return <OpeningBoard error={error} />;
  const { board } = view;
  if (board.role && board.details && board.hosting?.state !== 'stopped')
    return <ModerationView board={board} tab={tab} />;
  return (
    <Page title={`Moderate ${boardTitle(board)}`}>
      <WhyNot board={board} />
    </Page>
  );
}

function WhyNot({ board }: { board: Board }): ReactNode {
  if (board.hosting?.state === 'stopped') {
    return (
      <Placeholder icon="offline" title="The board is stopped">
        <p>Start it to see its queue and reports, and to moderate.</p>
        <RunButton board={board} hosting={board.hosting} />
      </Placeholder>
    );
  }
  if (!board.details) return <UnreadBoard board={board} />;
  return (
    <Placeholder icon="lock" title="You are not on this board’s staff">
      <p>Its owner can add your address, which you find in My boards.</p>
      <a className="button" href={hrefOf(placeOf(boardOf(board)))}>
        Open board
      </a>
    </Placeholder>
  );
}
