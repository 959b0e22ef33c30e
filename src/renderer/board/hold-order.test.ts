import { describe, expect, it } from 'vitest';
import type { Thread } from '#shared/model/thread';
import { holdOrder, orderOf } from './hold-order';

const listOf = (numbers: number[], op = {}) =>
  numbers.map((number) => ({ op: { id: `thread-${number}`, number, ...op } }) as Thread);

function hold(before: number[], now: Thread[]) {
  const { threads, arrived, isOutdated } = holdOrder(now, orderOf(listOf(before)));
  return { shown: threads.map(({ op }) => op.number), arrived, isOutdated };
}

describe('holding a board’s order', () => {
  it('keeps a bumped thread in its place, and leaves out a new one', () => {
    expect(hold([3, 2, 1], listOf([4, 1, 3, 2]))).toEqual({ shown: [3, 2, 1], arrived: 1, isOutdated: true });
  });

  it('drops a thread that has gone, and offers nothing for that', () => {
    expect(hold([3, 2, 1], listOf([3, 1]))).toEqual({ shown: [3, 1], arrived: 0, isOutdated: false });
  });

  it('lets in the rest of a list that is read late, and an unhidden thread at its place', () => {
    expect(hold([5, 2], listOf([5, 4, 2, 9, 1]))).toEqual({ shown: [5, 4, 2, 9, 1], arrived: 0, isOutdated: false });
  });

  it('shows a hidden thread that the reader asks for, even the newest', () => {
    const now = [...listOf([4], { verdict: { action: 'hide' } }), ...listOf([3, 2])];
    expect(hold([3, 2], now).shown).toEqual([4, 3, 2]);
  });

  it('starts again for a thread of the user’s own, and when no known thread is left', () => {
    expect(hold([2, 1], [...listOf([3], { own: true }), ...listOf([1, 2])]).shown).toEqual([3, 1, 2]);
    expect(hold([2, 1], listOf([4, 3])).shown).toEqual([4, 3]);
  });

  it('judges each board of a mixed list by its own numbers', () => {
    const on = (board: string, numbers: number[]) =>
      listOf(numbers).map((thread) => ({ ...thread, board: { site: 'chan.test', board } }));
    const order = orderOf([...on('a', [900]), ...on('b', [2])]);
    const { threads, arrived } = holdOrder([...on('b', [3, 2]), ...on('a', [2, 900])], order);
    expect(threads.map(({ board, op }) => board.board + op.number)).toEqual(['a900', 'b2', 'a2']);
    expect(arrived).toBe(1);
  });

  it('gives the same order back while nothing is let in, so that it is not stored again', () => {
    const order = orderOf(listOf([3, 2, 1]));
    expect(holdOrder(listOf([4, 1, 3]), order).order).toBe(order);
    expect(holdOrder([], order).order).toBe(order);
  });
});
