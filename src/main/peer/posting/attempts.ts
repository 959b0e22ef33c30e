import { messageOf } from '#shared/model/errors';
import type { Answers, Attempt, Line, News } from '../wire/line';
import type { Publication } from '../wire/publication';

/*
 * Pubsub loses messages, and most hosts repeat nothing. A board takes each signature once, so the poster may start
 * any number of exchanges about the same signed publication:
 * - A lost request or answer is sent again.
 * - After a lost verdict, a new exchange is told that the board has the post.
 * - After a lost challenge, newer pkc-js holds a new exchange back until the old one ends. Blank answers end it.
 */

/**
 * The first `nudge` step that may end an exchange with blank answers. It is late, because blank answers count against
 * the poster and would end an exchange that is only slow.
 */
const FIRST_RELEASE_STEP = 5;

export interface Try {
  attempt: Promise<Attempt>;
  /** Present once the board has sent this exchange's challenge. */
  challenges?: unknown;
  /** Present once the user's answers have been sent. */
  answers?: Answers;
  /** We ended this exchange with blank answers, so its refusal says nothing about the publication. */
  isReleased?: boolean;
  /** This exchange may have waited behind one with blank answers, and some hosts then give both the same verdict. */
  mayShareBlanks?: boolean;
  isOver?: boolean;
}

export interface AttemptParts {
  line: Line;
  publication: Publication;
  /** How many challenges the board has. */
  challengeCount: number;
  hear(from: Try, news: News): void;
  signal: AbortSignal;
}

/** The exchanges that have been started about one publication. */
export class Attempts {
  readonly #parts: AttemptParts;
  readonly #tries: Try[] = [];

  constructor(parts: AttemptParts) {
    this.#parts = parts;
  }

  get count(): number {
    return this.#tries.length;
  }

  start(): void {
    const { line, publication, signal } = this.#parts;
    const started: Try = { attempt: line.open(publication, (news) => this.#parts.hear(started, news), signal) };
    this.#tries.push(started);
    this.#send(started, (attempt) => attempt.request());
  }

  answer(asking: Try, answers: Answers): void {
    asking.answers = answers;
    this.#send(asking, (attempt) => attempt.answer(answers));
  }

  /** Ends every exchange so far, and starts another. */
  startOver(): void {
    const earlier = this.#open();
    this.start();
    for (const each of earlier) this.#release(each);
  }

  /** Returns an open exchange whose challenge has come. With no exchange open, it starts one. */
  carryOn(): Try | undefined {
    const open = this.#open().filter(({ isReleased }) => !isReleased);
    if (open.length === 0) this.start();
    return open.find(({ challenges }) => challenges !== undefined);
  }

  /** Retries after `step` intervals of silence from the board. `answered` is the exchange that the user answered. */
  nudge(step: number, answered: Try | undefined): void {
    const latest = this.#tries.at(-1);
    if (step % 2 === 0) this.start();
    else if (latest && latest !== answered && !latest.isOver) this.#send(latest, (attempt) => attempt.request());
    if (!answered?.answers) return step >= FIRST_RELEASE_STEP ? this.#releaseOldest() : undefined;
    if (step !== 2) this.answer(answered, answered.answers);
    // A Fiveleaf host repeats its verdict, even a refusal, when it gets the request again.
    if (step % 4 === 0) this.#send(answered, (attempt) => attempt.request());
  }

  #open(): Try[] {
    return this.#tries.filter(({ isOver }) => !isOver);
  }

  #releaseOldest(): void {
    // A challenge that came after blank answers shows that the board is slow, and has lost nothing.
    if (this.#tries.some(({ isReleased, challenges }) => isReleased && challenges !== undefined)) return;
    const [oldest, next] = this.#open();
    if (oldest && next) this.#release(oldest);
  }

  #release(released: Try): void {
    const { line, challengeCount } = this.#parts;
    const blanks = Object.fromEntries(Array.from({ length: challengeCount }, (_, index) => [index, '']));
    for (const each of this.#open()) each.mayShareBlanks = true;
    released.isReleased = true;
    if (line.losesMessages) this.#send(released, (attempt) => attempt.answer(blanks));
  }

  #send(about: Try, send: (attempt: Attempt) => Promise<void>): void {
    const { line, signal } = this.#parts;
    about.attempt.then(send).catch((error: unknown) => {
      const cause = messageOf(error);
      if (!signal.aborted) this.#parts.hear(about, line.losesMessages ? { trouble: cause } : { failure: cause });
    });
  }
}
