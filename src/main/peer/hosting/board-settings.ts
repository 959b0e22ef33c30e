import { FEATURES, GALLERY_SIZES, STAFF_ROLES, type BoardSettings } from '#shared/model/board-settings';
import type { BoardFields, ChallengeSetting } from '../wire/board-fields';
import { isNoEdits, NO_EDITS } from '../wire/edit-bar';
import { hasAllSorts, PRESET_PAGES, withAllSorts } from '../wire/page-settings';
import { CHALLENGE_NAMES, challengeSettings, STAFF } from './challenges';
import { LIMITS_CHALLENGE, limitsOf } from './posting-limits';
import { spamBlockerUrlOf } from './spam-blocker';

// Converts between the settings that the pane shows and a board's fields.

/** With no patterns this challenge always passes, and so only sends the post to the queue. */
const APPROVAL: ChallengeSetting = { name: 'publication-match', pendingApproval: true, exclude: [STAFF] };

function isApproval({ name, pendingApproval, options }: ChallengeSetting): boolean {
  return name === APPROVAL.name && pendingApproval === true && !options?.matches;
}

/** The challenges that a poster answers. */
function askedOf(board: BoardFields): ChallengeSetting[] {
  return (board.settings?.challenges ?? []).filter(
    (challenge) => challenge.name !== LIMITS_CHALLENGE && !isApproval(challenge) && !isNoEdits(challenge),
  );
}

function kindOf([first, ...others]: ChallengeSetting[]): BoardSettings['challenge'] {
  if (!first) return 'none';
  if (others.length > 0) return 'custom';
  const kinds = Object.keys(CHALLENGE_NAMES) as (keyof typeof CHALLENGE_NAMES)[];
  return kinds.find((kind) => CHALLENGE_NAMES[kind] === first.name) ?? 'custom';
}

export function settingsOf(board: BoardFields): BoardSettings {
  const { title = '', description = '', rules = [], features = {}, roles = {}, settings } = board;
  const asked = askedOf(board);
  const { question = '', answer = '' } = (kindOf(asked) === 'question' && asked[0]?.options) || {};
  return {
    title,
    description,
    rules,
    features: Object.fromEntries(FEATURES.map((name) => [name, features[name] === true])) as BoardSettings['features'],
    galleries: Object.fromEntries(
      GALLERY_SIZES.map((name) => [name, typeof features[name] === 'number' ? features[name] || undefined : undefined]),
    ),
    pseudonymity: features.pseudonymityMode ?? 'none',
    challenge: kindOf(asked),
    question,
    answer,
    spamBlockerUrl: spamBlockerUrlOf(kindOf(asked) === 'spam-blocker' ? asked[0]?.options : undefined),
    holdForApproval: settings?.challenges?.some(isApproval) ?? false,
    allowEdits: !settings?.challenges?.some(isNoEdits),
    allSorts: hasAllSorts(settings?.pages ?? PRESET_PAGES),
    limits: limitsOf(settings?.challenges),
    staff: Object.entries(roles).flatMap(([address, held]) =>
      STAFF_ROLES.filter((role) => role === held?.role).map((role) => ({ address, role })),
    ),
  };
}

function challengesFor(
  board: BoardFields,
  current: BoardSettings,
  { challenge, question, answer, spamBlockerUrl }: BoardSettings,
): ChallengeSetting[] {
  const asked =
    challenge === 'custom' || challenge === current.challenge ? askedOf(board) : challengeSettings(challenge);
  if (challenge === 'spam-blocker' && spamBlockerUrl !== undefined)
    return asked.map((setting) => ({ ...setting, options: { serverUrl: spamBlockerUrl } }));
  return challenge === 'question' ? asked.map((setting) => ({ ...setting, options: { question, answer } })) : asked;
}

/** `owner` is the user's own address, which no edit can take off the board. */
export function fieldsFor(board: BoardFields, next: BoardSettings, owner: string): BoardFields {
  const current = settingsOf(board);
  const { pseudonymityMode: _, ...otherFeatures } = board.features ?? {};
  // Only changed features are written, since other clients treat a false `safeForWork` differently from none.
  const switched = FEATURES.filter((name) => next.features[name] !== current.features[name]).map(
    (name) => [name, next.features[name]] as const,
  );
  const resized = GALLERY_SIZES.filter((name) => next.galleries[name] !== current.galleries[name]).map(
    (name) => [name, next.galleries[name] ?? 0] as const,
  );
  const limits = Object.entries(next.limits).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, String(value)] as const],
  );
  const challenges = [
    ...challengesFor(board, current, next),
    ...(limits.length > 0 ? [{ name: LIMITS_CHALLENGE, options: Object.fromEntries(limits) }] : []),
    ...((next.allowEdits ?? current.allowEdits) ? [] : [NO_EDITS]),
    ...(next.holdForApproval ? [board.settings?.challenges?.find(isApproval) ?? APPROVAL] : []),
  ];
  const otherRoles = Object.entries(board.roles ?? {}).filter(
    ([address]) => !current.staff.some((member) => member.address === address),
  );
  const pages = board.settings?.pages ?? PRESET_PAGES;
  return {
    title: next.title,
    description: next.description,
    rules: next.rules,
    features: {
      ...otherFeatures,
      ...Object.fromEntries(switched),
      ...Object.fromEntries(resized),
      ...(next.pseudonymity !== 'none' && { pseudonymityMode: next.pseudonymity }),
    },
    roles: {
      ...Object.fromEntries(otherRoles),
      ...Object.fromEntries(next.staff.map(({ address, role }) => [address, { role }])),
      [owner]: { role: 'owner' },
    },
    settings: {
      ...board.settings,
      challenges,
      pages: next.allSorts === current.allSorts ? pages : withAllSorts(pages, next.allSorts),
    },
  };
}
