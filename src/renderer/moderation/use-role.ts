import type { StaffRole } from '#shared/model/post';
import { sameBoard, type BoardRef } from '#shared/model/refs';
import { useNode } from '../node/node-state';

export function useRole(ref: BoardRef): StaffRole | undefined {
  return useNode(({ boards }) => boards?.find((board) => sameBoard(board, ref))?.role);
}
