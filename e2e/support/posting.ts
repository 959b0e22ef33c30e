import type { Target } from '../../src/shared/model/refs';
import { draftOf, watchOutbox } from './api';
import type { FiveleafNode } from './node';

export function solveSum(question: string): string {
  const [, a, operator, b] = /(-?\d+) ([+*-]) (-?\d+)/.exec(question) ?? [];
  const [x, y] = [Number(a), Number(b)];
  return String(operator === '*' ? x * y : x + (operator === '-' ? -y : y));
}

/** Returns the function that posts through a running node, passes the board's sum, and gives the post's id. */
export async function sumPoster(node: FiveleafNode) {
  const api = await node.api();
  const until = watchOutbox(api);
  return async (target: Target, text: string) => {
    const entry = await api.call('outbox.post', { target, draft: draftOf(text) });
    const { challenges } = await until(entry, 'challenge');
    await api.call('outbox.answer', {
      key: entry.key,
      answers: challenges.map((each) => solveSum(each.kind === 'text' ? each.question : '')),
    });
    return (await until(entry, 'accepted')).postId;
  };
}
