import { FIVECHAN } from '#shared/model/refs';
import { boardTitle } from '../board/standing';
import { useNode } from '../node/node-state';

/**
 * Returns a function that gives a board's title for its address. A board on an RPC node may never have been read here.
 */
export function useTitleOf(): (address: string) => string {
  const boards = useNode((state) => state.boards);
  return (address) => boardTitle(boards?.find(({ board }) => board === address) ?? { site: FIVECHAN, board: address });
}
