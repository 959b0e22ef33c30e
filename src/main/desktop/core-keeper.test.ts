import { expect, test, vi } from 'vitest';
import { keepCore, type KeeperOptions } from './core-keeper';

function fakeCore() {
  const { promise: closed, resolve: die } = Promise.withResolvers<void>();
  return { contact: { port: 4100, token: 't', pid: 1 }, closed, die, release: vi.fn(async () => die()) };
}

function deadCore() {
  const core = fakeCore();
  core.die();
  return Promise.resolve(core);
}

function keep(options: Partial<KeeperOptions> & Pick<KeeperOptions, 'connect'>) {
  const givenUp = Promise.withResolvers<string>();
  const retry = Promise.withResolvers<void>();
  const onConnected = vi.fn();
  const onGivenUp = (cause: string) => {
    givenUp.resolve(cause);
    return retry.promise;
  };
  const keeper = keepCore({ delaysMs: [0, 0], onConnected, onGivenUp, ...options });
  return { ...keeper, onConnected, givenUp: givenUp.promise, retry: retry.resolve };
}

test('gives up on a core that keeps dying', async () => {
  const connect = vi.fn(deadCore);
  expect(await keep({ connect }).givenUp).toMatch(/keeps stopping/);
  expect(connect).toHaveBeenCalledTimes(3);
});

test('forgets earlier failures once a core has lasted', async () => {
  const last = fakeCore();
  let starts = 0;
  const keeper = keep({ connect: () => (++starts < 6 ? deadCore() : Promise.resolve(last)), steadyMs: 0 });
  await vi.waitFor(() => expect(keeper.onConnected).toHaveBeenCalledTimes(6), 30_000);
  await keeper.release();
  expect(last.release).toHaveBeenCalledOnce();
});

test('says at once why the first core did not start, and tries again when asked', async () => {
  const connect = vi.fn<KeeperOptions['connect']>().mockRejectedValueOnce(new Error('The disk is full.'));
  connect.mockResolvedValue(fakeCore());
  const keeper = keep({ connect });
  expect(await keeper.givenUp).toBe('The disk is full.');
  expect(connect).toHaveBeenCalledOnce();
  keeper.retry();
  await vi.waitFor(() => expect(keeper.onConnected).toHaveBeenCalledOnce(), 30_000);
});

test('lets go of a core that was still starting when the app quit', async () => {
  const core = fakeCore();
  const starting = Promise.withResolvers<typeof core>();
  const keeper = keep({ connect: () => starting.promise });
  const released = keeper.release();
  starting.resolve(core);
  await released;
  expect(core.release).toHaveBeenCalledOnce();
  expect(keeper.onConnected).not.toHaveBeenCalled();
});
