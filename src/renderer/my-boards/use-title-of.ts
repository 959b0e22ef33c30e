import { FIVECHAN } from '#shared/model/refs';
import { boardTitle } from '../board/standing';
import { useNode } from '../node/node-state';

/** Names a board by its address. One on an RPC node may never have been read here. */
export function useTitleOf(): (address: string) => string {
  const boards = useNode((state) => state.boards);
  return (address) => boardTitle(boards?.find(({ board }) => board === address) ?? { site: FIVECHAN, board: address });
}
