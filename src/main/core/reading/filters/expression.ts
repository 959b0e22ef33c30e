import { createContext, Script } from 'node:vm';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';

// Users' regular expressions run in a `vm` script with a timeout, since nothing else can stop a running one.

const SEARCH = new Script('search()');
const stage: { search?: () => void } = createContext({});
/** A busy machine can make any expression time out, so it is retried, and only its CPU time counts. */
const MOST_TRIES = 20;
/** The CPU allowance grows by one timeout for this many texts, which bounds the time for a whole thread. */
const TEXTS_PER_ALLOWANCE = 1_000;

/** Compiles `/…/flags` as written, and any other text without regard to case. */
export function compileExpression(value: string): RegExp {
  const [, source = value, flags = 'im'] = /^\/(.+)\/([a-z]*)$/s.exec(value) ?? [];
  try {
    // The flags `g` and `y` would carry a position over from one post to the next.
    return new RegExp(source, flags.replace(/[gy]/g, ''));
  } catch (error) {
    const cause = messageOf(error).replace(/^.*: /s, '');
    throw new FiveleafError('bad-input', `This is not a regular expression: ${cause.toLowerCase()}.`);
  }
}

/** Whether each text matches, or `undefined` if the expression takes too long. */
export function testEach(expression: RegExp, texts: readonly string[]): boolean[] | undefined {
  const results: boolean[] = [];
  stage.search = () => {
    while (results.length < texts.length) results.push(expression.test(texts[results.length] ?? ''));
  };
  const allowance = LIMITS.regexMilliseconds * (1 + texts.length / TEXTS_PER_ALLOWANCE);
  const began = process.cpuUsage();
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    try {
      SEARCH.runInContext(stage, { timeout: LIMITS.regexMilliseconds });
      return results;
    } catch {
      // Always retry once, because the first timeout may have fallen in the middle of a harmless post.
      if (tries > 0 && process.cpuUsage(began).user / 1000 > allowance) break;
    }
  }
  return undefined;
}

/** Refuses an expression that is invalid, or that times out on a long repetition of one of its own characters. */
export function checkExpression(value: string): void {
  const runs = [...new Set(`${value}a1 `)].flatMap((character) =>
    ['!', '\u0001'].map((end) => character.repeat(60) + end),
  );
  if (testEach(compileExpression(value), runs)) return;
  throw new FiveleafError(
    'bad-input',
    'This expression would take too long on some posts. The usual cause is a repeat inside a repeat, as in (a+)+.',
  );
}
