import type { StaffRole } from '#shared/model/post';
import { sameBoard, type BoardRef } from '#shared/model/refs';
import { useNode } from '../node/node-state';

export function useRole(ref: BoardRef): StaffRole | undefined {
  return useNode(({ boards }) => boards?.find((board) => sameBoard(board, ref))?.role);
}

/** Whether the board's host takes reports, and tells staff who posted what. */
export function useHostCalls(ref: BoardRef): boolean {
  return useNode(({ boards }) => boards?.find((board) => sameBoard(board, ref))?.details?.hostCalls === true);
}
