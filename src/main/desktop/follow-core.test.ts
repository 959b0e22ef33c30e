import { expect, test, vi } from 'vitest';
import { ApiClient } from '#shared/api/client';
import type { ApiEvent } from '#shared/api/events';
import { followReplies, followSpelling, type Spelling } from './follow-core';

function fakeCore(results: Record<string, unknown>) {
  const api = new ApiClient((text) => {
    const { id, method } = JSON.parse(text) as { id: number; method: string };
    queueMicrotask(() => api.receive(JSON.stringify({ id, result: results[method] })));
  });
  const emit = (type: ApiEvent['type']) => api.receive(JSON.stringify({ event: { type } }));
  return { api, emit };
}

test('replies are read on connecting, and once for a burst of events', async () => {
  const results = {
    'watch.takeNotices': [{ postId: 'a' }],
    'watch.list': [{ repliesToYou: ['a', 'b'] }, { repliesToYou: ['c'] }],
  };
  const { api, emit } = fakeCore(results);
  const listener = { onNotices: vi.fn(), onCount: vi.fn(), onWatched: vi.fn() };
  followReplies(api, listener);
  await vi.waitFor(() => expect(listener.onCount).toHaveBeenLastCalledWith(3));

  Object.assign(results, { 'watch.takeNotices': [], 'watch.list': [] });
  for (const type of ['watch', 'watch', 'boards', 'watch'] as const) emit(type);
  await vi.waitFor(() => expect(listener.onCount).toHaveBeenLastCalledWith(0));
  expect(listener.onNotices.mock.calls).toEqual([[[{ postId: 'a' }]], [[]]]);
});

test.each([
  { fixed: undefined, network: 'public', proxy: '', mayDownload: true },
  { fixed: undefined, network: 'public', proxy: 'socks5://127.0.0.1:9050', mayDownload: false },
  { fixed: undefined, network: 'local', proxy: '', mayDownload: false },
  { fixed: 'local', network: 'public', proxy: '', mayDownload: false },
  { fixed: 'public', network: 'local', proxy: '', mayDownload: true },
])('a dictionary’s download: %o', async ({ fixed, network, proxy, mayDownload }) => {
  const { api } = fakeCore({
    'node.status': { network: fixed ?? network, networkIsFixed: fixed !== undefined },
    'settings.get': { spellCheck: true, network, proxy },
  });
  expect(await new Promise<Spelling>((resolve) => followSpelling(api, resolve))).toEqual({ isOn: true, mayDownload });
});
