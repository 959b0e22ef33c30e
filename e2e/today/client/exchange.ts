import type { Pubsub } from '../ipfs/backend';
import { isObject, parseJson, sortedJson, type Fields } from '../wire/json';
import { Key, peerIdOf, toBase64 } from '../wire/key';
import * as wire from '../wire/message';
import { ChallengePayload, misfit } from '../wire/shapes';
import { judgeOf, verifyComment, verifyMembership, verifyUpdate, type KnownBoard } from './verify';

const SILENCE_MS = 30_000;

export interface Challenge {
  type: string;
  challenge: string;
}

export interface Verdict {
  success: boolean;
  reason?: string;
  challengeErrors?: Record<string, string>;
  /** What the board asked, by key. */
  challenges?: Record<string, Challenge>;
  /** `cid`, `comment`, `update` and `held` are set for an accepted comment, as the board stored it. */
  cid?: string;
  comment?: Fields;
  update?: Fields;
  held?: boolean;
}

export interface ExchangeOptions {
  /** Gives the answer's `challengeAnswers`. */
  answers(challenges: Record<string, Challenge>): Promise<unknown>;
  /** Also takes challenges as a list, as 0.0.23 sends them. Today's clients do not. */
  acceptsLists?: boolean;
  userAgent?: string;
  /** How long the board may be silent. */
  timeoutMs?: number;
  signal?: AbortSignal;
  /** Called with every message, and what it decrypts to. */
  observe?(message: wire.Message, payload?: Fields): void;
}

/** The board must store what was signed, unless it says that it gave an alias. */
function verifyReceipt(board: KnownBoard, receipt: Fields | undefined, sent: Fields): Partial<Verdict> {
  const refuse = judgeOf('The verification');
  refuse(!isObject(receipt?.comment), 'has no comment');
  const { comment, commentUpdate: update } = receipt!;
  const cid = verifyComment(comment);
  verifyMembership(board, comment, cid);
  verifyUpdate(board, receipt!, cid, 'short');
  const mayDiffer = comment.pseudonymityMode ? ['signature', 'author'] : [];
  const changed = Object.keys(sent).find(
    (name) => !mayDiffer.includes(name) && sortedJson(sent[name]) !== sortedJson(comment[name]),
  );
  refuse(changed, `has a comment whose “${changed}” is not what was sent`);
  return { cid, comment, update, held: update.pendingApproval === true };
}

/** Sends `text` as one request under a new key, once, and resolves to the board's verdict. */
export async function exchange(
  pubsub: Pubsub,
  board: KnownBoard,
  text: string,
  options: ExchangeOptions,
): Promise<Verdict> {
  const { pubsubTopic: topic, encryption } = board.record;
  if (!topic) throw new Error(`${board.key} is read-only: its record has no pubsubTopic.`);
  const { timeoutMs = SILENCE_MS, userAgent = wire.USER_AGENT, signal } = options;
  const key = new Key();
  const challengeRequestId = peerIdOf(key.publicKey);
  const { promise, resolve, reject } = Promise.withResolvers<Verdict>();
  let challenges: Verdict['challenges'];
  let timer: NodeJS.Timeout | undefined;

  async function send(type: wire.MessageType, payload: string): Promise<void> {
    const encrypted = wire.encrypt(payload, key, Buffer.from(encryption.publicKey, 'base64'));
    const message = wire.signMessage({ type, challengeRequestId, encrypted, userAgent }, key);
    options.observe?.(message, parseJson(payload));
    timer = setTimeout(
      () => reject(new Error(`The board did not answer the ${type} in ${timeoutMs} ms.`)),
      timeoutMs,
    ).unref();
    await pubsub.send(topic, wire.encodeMessage(message));
  }

  async function hear(message: wire.Message): Promise<void> {
    if (message.type === 'CHALLENGE' && challenges) return;
    clearTimeout(timer);
    const refuse = judgeOf(`The board’s ${message.type}`);
    refuse(toBase64(message.signature.publicKey) !== encryption.publicKey, 'is not signed by its encryption key');
    refuse(!wire.isAuthentic(message), 'is stale or wrongly signed');
    const payload = parseJson(wire.decrypt(message, key) ?? '');
    refuse(message.encrypted && !payload, 'does not decrypt to JSON');
    if (message.type === 'CHALLENGE') {
      const isList = options.acceptsLists && Array.isArray(payload?.challenges);
      refuse(misfit(ChallengePayload, isList ? { challenges: { ...payload!.challenges } } : payload));
      challenges = { ...payload!.challenges };
      options.observe?.(message, payload);
      const answers = await options.answers(challenges!);
      return send('CHALLENGEANSWER', JSON.stringify({ challengeAnswers: isList ? Object.values(answers!) : answers }));
    }
    const { challengeSuccess: success, reason, challengeErrors } = message;
    refuse(success === undefined, 'has no challengeSuccess');
    const sent = parseJson(text)?.comment;
    const stored = success && sent ? verifyReceipt(board, payload, sent) : {};
    options.observe?.(message, payload);
    resolve({ success: success!, reason, challengeErrors, challenges, ...stored });
  }

  const unsubscribe = await pubsub.subscribe(topic, (data) => {
    const message = wire.decodeMessage(data);
    if (message && !wire.isFromPoster(message) && challengeRequestId.equals(message.challengeRequestId))
      hear(message).catch(reject);
  });
  signal?.addEventListener('abort', () => reject(signal.reason));
  if (signal?.aborted) reject(signal.reason);
  else send('CHALLENGEREQUEST', text).catch(reject);
  try {
    return await promise;
  } finally {
    clearTimeout(timer);
    unsubscribe();
  }
}
