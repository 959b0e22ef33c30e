import { expect, it } from 'vitest';
import { LIMITS } from '#shared/model/limits';
import { toPost } from './records';

const comment = { depth: 0, timestamp: 1, content: 'Text', signature: { publicKey: '' } };
const postWith = (update: object) => toPost({ id: 'post', comment, unsigned: [], update }, {});

it('cuts a reason of any length to one well-formed line', () => {
  const reason = ` xy\r\n\n${'🍀'.repeat(500_000)}`;
  for (const line of [postWith({ reason }).staffNote, postWith({ reason, removed: true }).removal?.reason]) {
    expect(line).toMatch(/^xy (🍀)+…$/u);
    expect(line?.length).toBeLessThanOrEqual(LIMITS.reasonCharacters);
  }
  expect(postWith({ reason: '🍀'.repeat(1_000) }).staffNote?.isWellFormed()).toBe(true);
});

it('gives no note for a blank reason, a removal or a queued post', () => {
  for (const update of [{ reason: ' \n' }, { reason: 'Spam', removed: true }, { reason: 'New', pendingApproval: true }])
    expect(postWith(update)).not.toHaveProperty('staffNote');
});
