import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline/promises';
import { FiveleafError } from '#shared/model/errors';
import type { Challenge } from '#shared/model/outbox';
import { forTerminal } from './output';

async function prompt(question: string): Promise<string> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  try {
    return await terminal.question(`${forTerminal(question)}\n> `);
  } finally {
    terminal.close();
  }
}

async function askPerson(challenge: Challenge): Promise<string> {
  if (!process.stdin.isTTY) {
    const shows = challenge.kind === 'page' ? 'shows a web page' : 'shows a captcha';
    const asks = challenge.kind === 'text' ? `asks “${challenge.question.slice(0, 300)}”` : shows;
    throw new FiveleafError(
      'refused',
      `The board ${asks} as a challenge. Post from a terminal or the window, or give --answer.`,
    );
  }
  if (challenge.kind === 'text') return prompt(`The board asks: ${challenge.question}`);
  if (challenge.kind === 'page') {
    await prompt(
      `The board asks you to open this page, which sees your IP address and your key:\n${challenge.url}\nPress Enter when it is done.`,
    );
    return '';
  }
  const folder = await mkdtemp(path.join(tmpdir(), 'fiveleaf-'));
  try {
    const picture = path.join(folder, 'captcha.png');
    await writeFile(picture, Buffer.from(challenge.pngBase64, 'base64'));
    return await prompt(`Type the characters in ${picture}`);
  } finally {
    await rm(folder, { recursive: true });
  }
}

/** Takes the answers given on the command line, in order, and asks for the rest. */
export async function answerChallenges(challenges: readonly Challenge[], given: readonly string[]): Promise<string[]> {
  const answers: string[] = [];
  for (const [index, challenge] of challenges.entries()) answers.push(given[index] ?? (await askPerson(challenge)));
  return answers;
}
