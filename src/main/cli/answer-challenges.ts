import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createInterface, type Interface } from 'node:readline';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import type { Challenge } from '#shared/model/outbox';
import { forTerminal } from './output';

export const ASK_HELP = 'ask challenges on standard error and input, even if there is no terminal';

export interface AnswerOptions {
  answer?: string[];
  ask?: boolean;
}

function unanswerable(challenge: Challenge): FiveleafError {
  if (challenge.kind === 'page') {
    return new FiveleafError(
      'refused',
      `The board shows a web page on ${new URL(challenge.url).host} as a challenge. Post from a terminal or the window, or give --ask to be told its address.`,
    );
  }
  const asks =
    challenge.kind === 'text' ? `asks “${Array.from(challenge.question).slice(0, 300).join('')}”` : 'shows a captcha';
  return new FiveleafError(
    'refused',
    `The board ${asks} as a challenge. Post from a terminal or the window, or give --answer.`,
  );
}

/** Answers a board's challenges from the command line's options, and asks for the rest. */
export class Answerer {
  readonly #options: AnswerOptions;
  /** One reader serves all questions, since it may have buffered input beyond the current answer. */
  #input: { reader: Interface; lines: AsyncIterator<string, undefined> } | undefined;

  constructor(options: AnswerOptions) {
    this.#options = options;
  }

  async answer(challenges: readonly Challenge[]): Promise<string[]> {
    const answers: string[] = [];
    for (const [index, challenge] of challenges.entries())
      answers.push(this.#options.answer?.[index] ?? (await this.#ask(challenge)));
    return answers;
  }

  /** Closes the reader. An unanswered question, as when the board has stopped waiting, would keep the process alive. */
  close(): void {
    this.#input?.reader.close();
  }

  async #ask(challenge: Challenge): Promise<string> {
    if (!process.stdin.isTTY && !this.#options.ask) throw unanswerable(challenge);
    if (challenge.kind === 'text') return this.#prompt(`The board asks: ${challenge.question}`);
    if (challenge.kind === 'page') {
      await this.#prompt(
        `The board asks you to open this page in a browser. It sees that browser’s IP address, your post and your key’s address.\n${challenge.url}\nPress Enter once it shows its outcome, within ${LIMITS.answerSeconds / 60} minutes.`,
      );
      return '';
    }
    const folder = await mkdtemp(path.join(tmpdir(), 'fiveleaf-'));
    try {
      const picture = path.join(folder, 'captcha.png');
      await writeFile(picture, Buffer.from(challenge.pngBase64, 'base64'));
      return await this.#prompt(`Type the characters in ${picture}`);
    } finally {
      await rm(folder, { recursive: true });
    }
  }

  async #prompt(question: string): Promise<string> {
    if (!this.#input) {
      const reader = createInterface({ input: process.stdin, output: process.stderr });
      this.#input = { reader, lines: reader[Symbol.asyncIterator]() };
    }
    process.stderr.write(`${forTerminal(question)}\n> `);
    const { value } = await this.#input.lines.next();
    if (value === undefined) throw new FiveleafError('refused', 'Not sent: the challenge was left unanswered.');
    return value;
  }
}
