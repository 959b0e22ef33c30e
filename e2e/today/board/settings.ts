import type { Fields } from '../wire/json';

export const ACTIVE_SORT = '@pkcprotocol/active-page-sort';
export const SPAM_BLOCKER = '@bitsocial/spam-blocker-challenge';
export const STAFF = ['moderator', 'admin', 'owner'];

export interface SortSetting {
  name: string;
  /** The sort's key in `pages` and `pageCids`, if not the usual one. */
  sortName?: string;
  preloaded?: boolean;
  options?: Record<string, string>;
  privateOptions?: string[];
}

export interface ChallengeSetting {
  name: string;
  description?: string;
  options?: Record<string, string>;
  publicOptions?: string[];
  exclude?: Fields[];
  pendingApproval?: boolean;
}

export interface PageSettings {
  posts?: SortSetting[];
  replies?: SortSetting[];
}

/** All that an owner can edit. Everything but `settings` is published. */
export interface Config {
  name?: string;
  title?: string;
  description?: string;
  rules?: string[];
  roles?: Record<string, { role: string }>;
  features?: Fields;
  flairs?: Record<string, Fields[]>;
  suggested?: Fields;
  pubsubTopic?: string;
  settings: { challenges?: ChallengeSetting[]; pages?: PageSettings } & Fields;
}

const builtIn = (names: string) => names.split(' ').map((name, index) => ({ name, preloaded: index === 0 }));

/** The sorts of a board with no `settings.pages`. */
export const DEFAULT_PAGES = {
  posts: builtIn('hot new topHour topDay topWeek topMonth topYear topAll active'),
  replies: builtIn('best new old newFlat oldFlat'),
};

const staff = { roles: STAFF };
const regulars = (rateLimit: number) =>
  [{ postCount: 10 }, { replyCount: 20 }].map((history) => ({
    ...history,
    firstCommentTimestamp: 604_800,
    rateLimit,
    rateLimitChallengeSuccess: true,
  }));
const spamCheck = (otherType: string, rateLimit: number): ChallengeSetting => ({
  name: SPAM_BLOCKER,
  pendingApproval: true,
  exclude: [staff, { publicationType: { [otherType]: true } }, ...regulars(rateLimit)],
});

/** The board manager's preset. */
export const PRESET = {
  features: {
    noUpvotes: true,
    noDownvotes: true,
    requirePostLink: true,
    requirePostLinkIsMedia: true,
    requireReplyLink: false,
    requireReplyLinkIsMedia: true,
    pseudonymityMode: 'per-post',
  },
  pages: {
    posts: [{ name: ACTIVE_SORT, preloaded: true, options: { noBumpKeywords: 'sage', bumpLimit: '300' } }],
    replies: [{ name: 'old', preloaded: true }, { name: 'new' }],
  },
  challenges: [
    {
      name: 'fail',
      options: { error: 'Too many failed attempts. Try again later.' },
      exclude: [staff, { rateLimit: 5, rateLimitChallengeSuccess: false }],
    },
    {
      name: 'fail',
      options: { error: 'Comment edits are disabled on this board.' },
      exclude: [
        staff,
        { publicationType: { post: true, reply: true, vote: true, commentModeration: true, communityEdit: true } },
      ],
    },
    spamCheck('reply', 3),
    spamCheck('post', 6),
  ],
} satisfies { features: Fields; pages: PageSettings; challenges: ChallengeSetting[] };

/** One question, to which the answer is 4. The first challenge always passes, so that the question's key is `"1"`. */
export const QUESTION: ChallengeSetting[] = [
  { name: 'blacklist' },
  { name: 'question', options: { question: 'What is 2 + 2?', answer: '4' }, exclude: [staff] },
];
