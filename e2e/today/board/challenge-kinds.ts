import { randomInt } from 'node:crypto';
import type { SpamBlocker } from '../web/spam-blocker';
import type { Fields } from '../wire/json';
import { SPAM_BLOCKER } from './settings';
import { isAuthor, type Submission } from './submission';

export interface Result {
  error?: string;
  /** Set by a challenge that decides for itself whether a post that passes is held. */
  hold?: false | { reason: string };
}

export interface Question {
  type: string;
  challenge: string;
  verify(answer: string): Result;
}

type Options = Record<string, string | undefined>;

interface Kind {
  type: string;
  description: string;
  options: string[];
  /** The `challenge` field that the board's record shows for this kind. */
  shown?(options: Options, blocker: SpamBlocker): string | undefined;
  run(
    options: Options,
    submission: Submission,
    context: { blocker: SpamBlocker; preAnswer?: string },
  ): Result | Question;
}

const TEXT = 'text/plain';
const ask = (challenge: string, right?: string): Question => ({
  type: TEXT,
  challenge,
  verify: (answer) => (answer === right ? {} : { error: 'Wrong answer.' }),
});
const isListed = ({ addresses = '' }: Options, submission: Submission) =>
  addresses.split(',').some((address) => address.trim() && isAuthor(submission, address.trim()));

/** The challenges installed on the stand-in's nodes. Lists at `urls` are never fetched. */
export const CHALLENGE_KINDS: Record<string, Kind> = {
  fail: {
    type: TEXT,
    description: 'Always fails.',
    options: ['error'],
    run: ({ error }) => ({ error: error || "You're not allowed to publish." }),
  },
  question: {
    type: TEXT,
    description: 'Asks a question.',
    options: ['question', 'answer'],
    shown: ({ question }) => question,
    run({ question = '', answer }, _, { preAnswer }) {
      const asked = ask(question, answer);
      return preAnswer === undefined ? asked : asked.verify(preAnswer);
    },
  },
  'text-math': {
    type: TEXT,
    description: 'Asks for a sum.',
    options: ['difficulty'],
    run() {
      const [one, other] = [randomInt(1, 10), randomInt(1, 10)];
      return ask(`${one} + ${other}`, String(one + other));
    },
  },
  blacklist: {
    type: TEXT,
    description: 'Refuses listed authors.',
    options: ['addresses', 'urls', 'error'],
    run: (options, submission) =>
      isListed(options, submission) ? { error: options.error || "You're blacklisted." } : {},
  },
  whitelist: {
    type: TEXT,
    description: 'Accepts only listed authors.',
    options: ['addresses', 'urls', 'error'],
    run: (options, submission) =>
      isListed(options, submission) ? {} : { error: options.error || "You're not whitelisted." },
  },
  'publication-match': {
    type: TEXT,
    description: 'Matches a publication against patterns.',
    options: ['matches', 'matchAll', 'error', 'description'],
    run({ matches = '[]', matchAll = 'true', error }, { publication }) {
      const found = (JSON.parse(matches) as Fields[]).map(({ propertyName, regexp }) => {
        const value = (propertyName as string).split('.').reduce((part, name) => part?.[name], publication);
        return typeof value === 'string' && new RegExp(regexp).test(value);
      });
      const passes = found.length === 0 || (matchAll === 'true' ? found.every(Boolean) : found.some(Boolean));
      return passes ? {} : { error: error || 'Publication does not match required patterns.' };
    },
  },
  [SPAM_BLOCKER]: {
    type: 'url/iframe',
    description: 'Checks for spam on a web page.',
    // Whatever `serverUrl` says, only the stand-in's own server is ever asked.
    options: `serverUrl autoAcceptThreshold autoRejectThreshold countryBlacklist maxIpRisk blockVpn blockProxy blockTor
      blockDatacenter`.split(/\s+/),
    shown: (_, blocker) => `${blocker.url}/precheck`,
    run(_, { type, publication }, { blocker }): Result | Question {
      if (type === 'commentEdit' || type === 'commentModeration') return {};
      const session = blocker.open(publication);
      return { type: 'url/iframe', challenge: blocker.urlOf(session), verify: () => blocker.resultOf(session) };
    },
  },
};
