import { isDeepStrictEqual } from 'node:util';
import pLimit from 'p-limit';
import type { ApiClient } from '#shared/api/client';
import type { ApiEvent } from '#shared/api/events';
import type { ChangedKeys } from '#shared/model/key-bindings';
import type { ReplyNotice, WatchedThread } from '#shared/model/watching';

export type Api = Pick<ApiClient, 'call' | 'onEvent'>;

/** Reads now and after each event of this type. One read at a time, so that an old answer never lands last. */
function follow(api: Api, type: ApiEvent['type'], read: () => Promise<void>): void {
  const inTurn = pLimit(1);
  let isQueued = false;
  function ask(): void {
    if (isQueued) return;
    isQueued = true;
    inTurn(() => {
      isQueued = false;
      return read();
    }).catch((error: unknown) => console.error(`The window missed a change of ${type}:`, error));
  }
  api.onEvent((event) => {
    if (event.type === type) ask();
  });
  ask();
}

export interface ReplyListener {
  onNotices(notices: ReplyNotice[]): void;
  onCount(unreadReplies: number): void;
  onWatched(watched: WatchedThread[]): void;
}

export function followReplies(api: Api, listener: ReplyListener): void {
  follow(api, 'watch', async () => {
    listener.onNotices(await api.call('watch.takeNotices', {}));
    const watched = await api.call('watch.list', {});
    listener.onWatched(watched);
    listener.onCount(watched.reduce((sum, { repliesToYou }) => sum + repliesToYou.length, 0));
  });
}

export function followKeys(api: Api, onChange: (keys: ChangedKeys) => void): void {
  let last: ChangedKeys | undefined;
  follow(api, 'settings', async () => {
    const { keys } = await api.call('settings.get', {});
    if (!isDeepStrictEqual(keys, last)) onChange(keys);
    last = keys;
  });
}

export interface Spelling {
  isOn: boolean;
  /** Whether Chromium may download a dictionary, which bypasses the user's proxy and the request filter. */
  mayDownload: boolean;
}

export function followSpelling(api: Api, onChange: (spelling: Spelling) => void): void {
  // The settings are read afresh, because an event may show half of a change: the public network without its proxy.
  follow(api, 'settings', async () => {
    const status = await api.call('node.status', {});
    const settings = await api.call('settings.get', {});
    const { network } = status.networkIsFixed ? status : settings;
    onChange({ isOn: settings.spellCheck, mayDownload: network === 'public' && !settings.proxy });
  });
}
