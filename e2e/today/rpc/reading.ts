import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import type { Client } from '../client/client';
import { Reading } from '../client/reading';
import { MAX_RECORD_BYTES } from '../client/source';
import { judgeOf } from '../client/verify';
import { parseJson, type Fields } from '../wire/json';
import type { Names } from '../wire/names';
import { misfit, Page } from '../wire/shapes';
import { addressIn, Cid, type Methods, type Subscription } from './call';
import { demand, errorObject } from './error';
import type { Hosting } from './hosting';

const POLL_MS = 200;
const BAD_PARAMS = 'ERR_GENERIC_RPC_INVALID_SCHEMA';
const PageParams = Cid.extend({ pageMaxSize: z.int().positive() });

/** Runs `step` until the subscription ends, and reports each new failure under `code`. Resolves after the first. */
async function poll({ signal, send }: Subscription, code: string, step: () => Promise<void>): Promise<void> {
  let failure: string | undefined;
  const attempt = () =>
    step().then(
      () => (failure = undefined),
      (error: Error) => {
        if (error.message === failure) return;
        failure = error.message;
        send('error', errorObject(error, code, { newUpdatingState: 'waiting-retry' }));
        send('updatingstatechange', { state: 'waiting-retry' });
      },
    );
  await attempt();
  void (async () => {
    while (await sleep(POLL_MS, true, { signal }).catch(() => false)) await attempt();
  })();
}

/** An RPC node's methods that read, from its own boards and from others. It passes on only what it has verified. */
export function readingMethods(client: Client, hosting: Hosting, names: Names): Methods {
  const readingOf = async ({ communityName, communityPublicKey }: Fields) =>
    new Reading(client.source, await client.open(addressIn(communityName, communityPublicKey)), { follows: false });
  const load = async ({ cid, pageMaxSize }: Fields) => {
    const page = parseJson(await client.source.file(cid, pageMaxSize));
    judgeOf(`The page ${cid}`)(misfit(Page, page));
    return page!;
  };

  return {
    getComment(params) {
      demand(Cid, params, BAD_PARAMS);
      return client.comment(params.cid);
    },
    async fetchCid(params) {
      demand(Cid, params, BAD_PARAMS);
      return { content: (await client.source.file(params.cid, MAX_RECORD_BYTES)).toString() };
    },
    resolveAuthorName(params) {
      demand(z.looseObject({ name: z.string() }), params, BAD_PARAMS);
      return { resolvedAuthorName: names.resolve(params.name) ?? null };
    },
    async getCommunityPage(params) {
      demand(PageParams.extend({ type: z.enum(['posts', 'modqueue']) }), params, BAD_PARAMS);
      const [reading, page] = [await readingOf(params), await load(params)];
      for (const entry of page.comments) await (params.type === 'posts' ? reading.entry(entry) : reading.held(entry));
      return { page };
    },
    async getCommentPage(params) {
      demand(PageParams.extend({ commentCid: z.string() }), params, BAD_PARAMS);
      const comment = await client.comment(params.commentCid);
      const [reading, page] = [await readingOf(comment), await load(params)];
      const parent = { cid: params.commentCid, comment, update: {}, sorts: {} };
      // A page does not say which sort it is of, and under a thread it may be a flat one.
      for (const entry of page.comments) await reading.entry(entry, parent, comment.depth === 0);
      return { page };
    },

    communityUpdateSubscribe({ name, publicKey }, call) {
      const local = hosting.find(name, publicKey);
      const subscription = call.subscribe('communityUpdateNotification');
      if (local) return hosting.follow(local, subscription, false);
      let sent: string | undefined;
      subscription.send('updatingstatechange', { state: 'fetching-ipns' });
      void poll(subscription, 'ERR_FAILED_TO_RESOLVE_IPNS_VIA_IPFS_P2P', async () => {
        const board = await client.open(name && names.resolve(name) ? name : addressIn(name, publicKey));
        if (board.cid === sent) return;
        await new Reading(client.source, board, { follows: false }).sorts(board.record.posts);
        sent = board.cid;
        const leadsTo = board.record.name && names.resolve(board.record.name);
        const nameResolved = leadsTo ? leadsTo === board.key : undefined;
        const runtimeFields = { updateCid: board.cid, updatingState: 'succeeded', ipnsHops: board.chain, nameResolved };
        subscription.send('update', { community: board.record, runtimeFields });
        subscription.send('updatingstatechange', { state: 'succeeded' });
      });
    },

    async commentUpdateSubscribe(params, call) {
      demand(Cid, params, BAD_PARAMS);
      const subscription = call.subscribe('commentUpdateNotification');
      let comment: Fields | undefined;
      const seen = { record: '', updatedAt: 0 };
      subscription.send('statechange', { state: 'updating' });
      const first = poll(subscription, 'ERR_FAILED_TO_FETCH_COMMENT_UPDATE_FROM_ALL_POST_UPDATES_RANGES', async () => {
        if (!comment) subscription.send('comment', { comment: (comment = await client.comment(params.cid)) });
        const board = await client.open(addressIn(comment.communityName, comment.communityPublicKey));
        if (board.cid === seen.record) return;
        const thread = await client.thread(board.key, comment.postCid ?? params.cid);
        const update = [thread, ...thread.replies].find(({ cid }) => cid === params.cid)?.update;
        if (!update) throw new Error(`The reply ${params.cid} is in no page of its thread.`);
        seen.record = board.cid;
        if (update.updatedAt <= seen.updatedAt) return;
        seen.updatedAt = update.updatedAt;
        subscription.send('update', { commentUpdate: update });
        subscription.send('updatingstatechange', { state: 'succeeded' });
      });
      // For a post on one of the node's own boards, send the first notifications before the call's answer.
      if (hosting.boards.some((board) => board.records.updates.has(params.cid))) await first;
    },
  };
}
