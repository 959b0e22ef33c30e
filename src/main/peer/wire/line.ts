import type { BoardRecord } from './board-record';
import { ExchangeKey } from './messages';
import { isObject } from './well-formed';
import type { Publication } from './publication';

export interface BoardVerdict {
  challengeSuccess?: boolean | undefined;
  reason?: string | undefined;
  challengeErrors?: Record<string, string> | undefined;
  /** The post as it was stored, and the board's first update about it. */
  stored?: unknown;
}

export type News =
  /** The challenges: an array in pkc-js 0.0.23, and since 0.0.152 an object keyed by position in the board's list. */
  | { challenges: unknown }
  | { verdict: BoardVerdict }
  /** Something went wrong that does not end the exchange. The user is told of it if no verdict comes. */
  | { trouble: string }
  /** No verdict is going to come. */
  | { failure: string };

export type Answers = string[] | Record<string, string>;

/** One challenge exchange about a publication. */
export interface Attempt {
  /** Sends the request. Only on a line that loses messages may this be done again. */
  request(): Promise<void>;
  answer(answers: Answers): Promise<void>;
}

/** A transport for exchanges with a board: pubsub, a PKC RPC node, or a call in this process. */
export interface Line {
  readonly losesMessages: boolean;
  /** Sends nothing yet. `hear` is called until the signal aborts. */
  open(publication: Publication, hear: (news: News) => void, signal: AbortSignal): Promise<Attempt>;
}

export interface Carrier {
  losesMessages: boolean;
  /** Resolves once no message would be missed. */
  listen(hear: (message: unknown) => void, signal: AbortSignal): Promise<void>;
  send(message: object, signal: AbortSignal): Promise<void>;
}

/** A line on which this node encrypts, signs and verifies the messages itself. */
export function sealedLine(board: BoardRecord, carrier: Carrier): Line {
  return {
    losesMessages: carrier.losesMessages,
    async open({ type, signed, beside }, hear, signal) {
      const key = new ExchangeKey(board.encryption.publicKey);
      await carrier.listen((message) => {
        const reply = key.open(message);
        // Anyone can write to the topic, so a bad message is no reason to stop waiting for the board's own.
        if (reply === 'forged') hear({ trouble: 'The only answer that came had a bad signature.' });
        else if (reply?.type === 'CHALLENGE') hear({ challenges: isObject(reply.payload) && reply.payload.challenges });
        else if (reply) hear({ verdict: { ...reply, stored: reply.payload } });
      }, signal);
      const request = key.seal('CHALLENGEREQUEST', { ...beside, [type]: signed });
      return {
        request: () => carrier.send(request, signal),
        answer: (challengeAnswers) => carrier.send(key.seal('CHALLENGEANSWER', { challengeAnswers }), signal),
      };
    },
  };
}
