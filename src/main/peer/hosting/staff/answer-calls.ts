import { STAFF_ROLES } from '#shared/model/board-settings';
import { FiveleafError, messageOf, toProblem } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { noSuchPost } from '#shared/model/moderation';
import { nowInSeconds } from '#common/async/deadlines';
import { giveWay } from '#common/async/slices';
import { describePkcError, type HostedBoard } from '../../pkc';
import { callSchema, HOST_CALLS, type HostMethod, type HostParams, type HostResult } from '../../wire/host-calls';
import type { SentModeration } from '../../wire/request';
import { addressOfPublicKey, isWhollySigned, type Signed } from '../../wire/signature';
import { findMalformation, parseObject } from '../../wire/well-formed';
import { findBurst, listPosts } from './find-posts';
import { readBans, readLog } from './log';
import { Reports } from './reports';
import { select } from './select';

const FOR_ANYONE: readonly string[] = ['report', 'fate'] satisfies HostMethod[];
const TIMESTAMP_SLACK_SECONDS = 300;
/** Less than a caller waits. The manager goes on by itself after that. */
const SETTLE_MS = 20_000;

type Handlers = {
  [M in HostMethod]: (params: HostParams<M>, caller: string) => HostResult<M> | Promise<HostResult<M>>;
};

const refuse = (message: string): FiveleafError => new FiveleafError('refused', message);

async function moderate(board: HostedBoard, moderation: SentModeration, caller: string): Promise<string | null> {
  await giveWay();
  const isSound = !findMalformation(moderation) && isWhollySigned(moderation);
  if (!isSound || addressOfPublicKey(moderation.signature.publicKey) !== caller)
    return 'Signature of publication is invalid';
  return (await board.takeModeration(moderation).catch(describePkcError)) ?? null;
}

async function settle(board: HostedBoard): Promise<null> {
  const signal = AbortSignal.any([board.stopped, AbortSignal.timeout(SETTLE_MS)]);
  try {
    while (board.room && board.records.takedowns().areUnsettled) await board.settlements.next(signal);
    await board.whenFresh(signal);
  } catch {
    // The moderations are stored, and the owner is told if the board does not publish.
  }
  return null;
}

function handlersOf(board: HostedBoard, onReportsChange: () => void): Handlers {
  const { records } = board;
  const reports = new Reports(board);
  return {
    report({ postId, reason }, caller) {
      reports.take(caller, postId, reason);
      onReportsChange();
      return null;
    },
    fate({ postId }) {
      const post = records.post(postId);
      const reason = post?.state === 'rejected' ? records.reason(post)?.slice(0, LIMITS.reasonCharacters) : undefined;
      return { isRejected: !post || post.state === 'rejected', reason, isShown: post?.isShown === true };
    },
    async summary() {
      const burst = await findBurst(board);
      const { queued, reported } = records.countWaiting();
      return { queued, reported, burst, nicknames: records.nicknames() };
    },
    posts: ({ filter, before }) => listPosts(board, filter, before),
    select: (choice) => select(board, choice),
    async moderate({ moderations }, caller) {
      const refusals: (string | null)[] = [];
      for (const moderation of moderations) refusals.push(await moderate(board, moderation, caller));
      return refusals;
    },
    settle: () => settle(board),
    log: ({ before }) => readLog(board, before),
    bans: ({ before }) => readBans(board, before),
    dismiss({ posts }) {
      const found = posts.flatMap((each) => records.post(each)?.id ?? []);
      if (found.length === 0 && posts[0] !== undefined) throw new FiveleafError('not-found', noSuchPost(posts[0]));
      for (const id of found) records.dropReports(id);
      onReportsChange();
      return null;
    },
    setNickname({ address: given, nickname }, caller) {
      const address = given ?? caller;
      const { roles = {} } = board.fields;
      if (!Object.hasOwn(roles, address)) throw new FiveleafError('not-found', 'Nobody on the staff has that address.');
      if (address !== caller && roles[caller]?.role !== 'owner') throw refuse('Only an owner can name other staff.');
      records.setNickname(address, nickname.toWellFormed());
      return null;
    },
  };
}

/** Gives the function that checks a stranger's call to a running board, and answers it. */
export function callAnswerer(board: HostedBoard, onReportsChange: () => void): (call: unknown) => Promise<object> {
  const handlers = handlersOf(board, onReportsChange);

  function dispatch<M extends HostMethod>(method: M, json: string, caller: string): unknown {
    const params = HOST_CALLS[method].params.safeParse(parseObject(json));
    if (!params.success) throw refuse(`The board cannot read the call (${params.error.issues[0]?.message}).`);
    return handlers[method](params.data as HostParams<M>, caller);
  }

  async function answer(given: unknown): Promise<unknown> {
    const call = callSchema.safeParse(given).data;
    if (call?.communityPublicKey !== board.key || !isWhollySigned(given as Signed))
      throw refuse('The call is not signed for this board.');
    if (Math.abs(call.timestamp - nowInSeconds()) >= TIMESTAMP_SLACK_SECONDS)
      throw refuse(
        'This computer’s clock and the board’s are more than five minutes apart. Check the date and time here.',
      );
    const { method, params, signature } = call;
    if (!Object.hasOwn(HOST_CALLS, method))
      throw new FiveleafError('unsupported', 'The board’s host runs an older Fiveleaf, which cannot do that.');
    const caller = addressOfPublicKey(signature.publicKey);
    const role = STAFF_ROLES.find((each) => each === board.fields.roles?.[caller]?.role);
    if (!role && !FOR_ANYONE.includes(method))
      throw refuse('Only the board’s moderators can do that. Switch to an identity that is on its staff.');
    if (role !== 'owner' && method !== 'fate' && board.records.ban(caller))
      throw refuse('You are banned from this board.');
    return dispatch(method as HostMethod, params, caller);
  }

  return (call) =>
    answer(call).then(
      (result) => ({ result }),
      // An unforeseen error may name a path on the host's disk.
      (error: unknown) => ({
        error:
          error instanceof FiveleafError
            ? toProblem(error)
            : { code: 'refused', message: messageOf(error).replace(/\S*[/\\]\S*/g, '…') },
      }),
    );
}
