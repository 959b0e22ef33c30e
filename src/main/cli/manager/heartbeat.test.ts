import { expect, it } from 'vitest';
import { createHeartbeat, heartbeatSettings } from './heartbeat';

const board = (name: string, updatedAt: number) =>
  ({ board: name, state: 'running', hostedHere: false, updatedAt }) as const;

it('is unhealthy while one board is stale, and dead only when all have been for the threshold', () => {
  const tick = createHeartbeat(heartbeatSettings({ HEARTBEAT_FAILURE_THRESHOLD: '2' }, '/logs'));
  expect(tick([], 0)).toEqual({ lines: [], isHealthy: true, isDead: false });
  expect(tick([board('a', 0)], 1800)).toMatchObject({
    lines: [{ text: '[board a] heartbeat — last update: 1970-01-01T00:00:00.000Z (1800s ago)' }],
    isHealthy: true,
  });
  const boards = [board('a', 0), board('b', 1000)];
  expect(tick(boards, 2000).lines[1]?.text).toBe('[board a] no update events for 2000s (stale tick 1/2)');
  expect(tick(boards, 2500)).toMatchObject({ isHealthy: false, isDead: false });
  expect(tick(boards, 3000).isDead).toBe(false);
  expect(tick(boards, 3500).isDead).toBe(true);
});

it.each(['0', '-1', 'soon', '1e12'])('refuses an interval of %s', (value) => {
  expect(() => heartbeatSettings({ HEARTBEAT_INTERVAL_SECONDS: value }, '/logs')).toThrow('HEARTBEAT_INTERVAL_SECONDS');
});
