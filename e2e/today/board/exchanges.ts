import { now, parseJson, pick, sortedJson, type Fields } from '../wire/json';
import type { Key } from '../wire/key';
import { decrypt, encrypt, idOf, isAuthentic, isFromPoster, signMessage, type Message } from '../wire/message';
import { REFUSALS } from '../wire/sentences';
import { AnswerPayload, misfit, PUBLICATION_TYPES, RequestPayload, type PublicationType } from '../wire/shapes';
import type { Answers, Challenges, Outcome } from './challenges';
import { refusalOf } from './checks';
import type { BoardState, Submission } from './submission';

const REPLAY_SECONDS = 600;

export interface Verdict {
  success: boolean;
  reason?: string;
  challengeErrors?: Record<string, string>;
  /** The comment's cid, if one was stored. */
  cid?: string;
  held?: boolean;
  /** The publication was stored before, and this success only repeats that. */
  replayed?: boolean;
}

/** One request that reached the board. */
export interface Received {
  userAgent: string;
  type?: PublicationType;
  publication?: Fields;
  challenges?: Fields;
  answers?: unknown;
  verdict?: Verdict;
}

export interface Host extends BoardState {
  signer: Key;
  received: Received[];
  /** Whether a request or an answer that comes again gets the last reply again. */
  repeats: boolean;
  /** How long an answer is waited for. */
  answerTimeoutMs: number;
  /** Stores the submission, and returns its cid if it is a comment. */
  accept(submission: Submission, held: Outcome['held']): Promise<string | undefined>;
  /** A verification's payload. */
  receipt(cid: string): Fields | undefined;
  /** Called with every message of an exchange, and what it decrypts to. */
  observe(message: Message, payload?: Fields): void;
}

class Refusal extends Error {}

interface Exchange {
  request: Message;
  entry: Received;
  lastReply?: Message;
  hearAnswer?: (answer: Message | undefined) => void;
}

/** The board's side of the challenge exchange. */
export class Exchanges {
  readonly #host: Host;
  readonly #challenges: Challenges;
  readonly #send: (message: Message) => Promise<void>;
  readonly #byId = new Map<string, Exchange>();
  /** `#running` and `#stored` are keyed by the publication's signature. */
  readonly #running = new Map<string, Promise<unknown>>();
  readonly #stored = new Map<string, { cid?: string; replayedAt?: number }>();

  constructor(host: Host, challenges: Challenges, send: (message: Message) => Promise<void>) {
    this.#host = host;
    this.#challenges = challenges;
    this.#send = send;
  }

  async hear(message: Message): Promise<void> {
    if (!isFromPoster(message) || !isAuthentic(message)) return;
    const known = this.#byId.get(idOf(message));
    if (message.type === 'CHALLENGEREQUEST' && !known) return this.#run(message);
    if (message.type === 'CHALLENGEANSWER' && known?.hearAnswer) return known.hearAnswer(message);
    if (this.#host.repeats && known?.lastReply) return this.#send(known.lastReply);
    if (message.type === 'CHALLENGEANSWER' && (!known || known.entry.verdict))
      await this.#reply(message, 'CHALLENGEVERIFICATION', { challengeSuccess: false, reason: REFUSALS.answerUnasked });
  }

  /** Ends every exchange that waits for an answer, as when its time is up. */
  expire(): void {
    for (const exchange of this.#byId.values()) exchange.hearAnswer?.(undefined);
  }

  async #run(request: Message): Promise<void> {
    const exchange: Exchange = { request, entry: { userAgent: request.userAgent } };
    this.#byId.set(idOf(request), exchange);
    this.#host.received.push(exchange.entry);
    const verdict = await this.#judge(exchange).catch((error: unknown): Verdict => {
      if (error instanceof Refusal) return { success: false, reason: error.message };
      throw error;
    });
    exchange.entry.verdict = verdict;
    const fields = { challengeSuccess: verdict.success, ...pick(verdict, ['reason', 'challengeErrors']) };
    const receipt = verdict.cid ? this.#host.receipt(verdict.cid) : undefined;
    exchange.lastReply = await this.#reply(request, 'CHALLENGEVERIFICATION', fields, receipt);
  }

  #open(message: Message, notJson: string): Fields {
    const text = decrypt(message, this.#host.signer);
    if (text === undefined) throw new Refusal(REFUSALS.undecryptable);
    const payload = parseJson(text);
    if (payload === undefined) throw new Refusal(notJson);
    return payload;
  }

  async #judge(exchange: Exchange): Promise<Verdict> {
    const payload = this.#open(exchange.request, REFUSALS.requestJson);
    const [type, another] = PUBLICATION_TYPES.filter((each) => payload?.[each] !== undefined);
    Object.assign(exchange.entry, type && { type, publication: payload[type] });
    if (misfit(RequestPayload, payload)) throw new Refusal(REFUSALS.requestSchema);
    if (!type || another) throw new Refusal(type ? REFUSALS.manyPublications : REFUSALS.noPublication);
    this.#host.observe(exchange.request, payload);

    const submission = { board: this.#host, type, publication: payload[type] };
    const { signature } = submission.publication.signature;
    const weigh = () => this.#weigh(exchange, submission, payload.challengeAnswers ?? {});
    const verdict = (this.#running.get(signature) ?? Promise.resolve()).then(weigh, weigh);
    this.#running.set(signature, verdict);
    return verdict;
  }

  async #weigh(exchange: Exchange, submission: Submission, preAnswers: Answers): Promise<Verdict> {
    const { type, publication } = submission;
    const check = () => {
      const refusal = refusalOf(submission);
      if (refusal) throw new Refusal(refusal);
    };
    const success = (cid?: string) => ({ success: true, cid, held: Boolean(cid && this.#host.posts.get(cid)?.held) });
    check();
    const stored = this.#stored.get(publication.signature.signature);
    if (stored && type !== 'vote' && type !== 'communityEdit' && (!stored.cid || this.#host.posts.get(stored.cid))) {
      if ((stored.replayedAt ?? 0) > now() - REPLAY_SECONDS) throw new Refusal(REFUSALS.duplicate[type]);
      stored.replayedAt = now();
      return { ...success(stored.cid), replayed: true };
    }

    const { errors, held } = await this.#challenges.run(submission, preAnswers, (asked) => this.#ask(exchange, asked));
    if (errors) return { success: false, challengeErrors: errors };
    // The board may have changed while the poster answered, so check again. Only a timestamp gone stale is forgiven.
    if (refusalOf(submission) !== REFUSALS.timestamp) check();
    const cid = await this.#host.accept(submission, held);
    this.#stored.set(publication.signature.signature, { cid });
    return success(cid);
  }

  async #ask(exchange: Exchange, challenges: Fields): Promise<Answers> {
    const { promise: answered, resolve } = Promise.withResolvers<Message | undefined>();
    const timer = setTimeout(resolve, this.#host.answerTimeoutMs, undefined).unref();
    exchange.hearAnswer = resolve;
    exchange.entry.challenges = challenges;
    exchange.lastReply = await this.#reply(exchange.request, 'CHALLENGE', {}, { challenges });
    const answer = await answered;
    clearTimeout(timer);
    exchange.hearAnswer = exchange.lastReply = undefined;
    if (!answer) throw new Refusal(REFUSALS.answerTimeout);

    const payload = this.#open(answer, REFUSALS.answerJson);
    exchange.entry.answers = payload?.challengeAnswers;
    if (misfit(AnswerPayload, payload)) throw new Refusal(REFUSALS.answerSchema);
    this.#host.observe(answer, payload);
    return payload.challengeAnswers;
  }

  async #reply({ challengeRequestId, signature }: Message, type: string, fields: Fields, payload?: Fields) {
    const encrypted = payload && encrypt(sortedJson(payload), this.#host.signer, signature.publicKey);
    const message = signMessage({ type, challengeRequestId, encrypted, ...fields }, this.#host.signer);
    this.#host.observe(message, payload);
    await this.#send(message);
    return message;
  }
}
