import { z } from 'zod';
import { CHALLENGE_KINDS } from '../board/challenge-kinds';
import { keyOfSort, OPTIONS_OF_EVERY_SORT, SORT_KINDS, type Scope } from '../board/sorts';
import { prune, type Fields } from '../wire/json';
import { PUBLIC_SETTINGS } from '../wire/shapes';
import { demand, RpcError } from './error';

// What today's node lets an owner set.

const texts = z.string().array();
const count = z.int().nonnegative();
const strictly = (shape: z.ZodRawShape) => z.strictObject(shape).partial();
const plugIn = { name: z.string(), path: z.string(), options: z.record(z.string(), z.string()) };
const exclude = z.looseObject({ roles: texts, publicKeys: texts, names: texts, rateLimit: count }).partial();
const sorts = strictly({
  ...plugIn,
  preloaded: z.boolean(),
  privateOptions: texts,
  sortName: z.string().min(1),
}).array();
const EDITABLE = {
  ...PUBLIC_SETTINGS,
  settings: strictly({
    fetchThumbnailUrls: z.boolean(),
    fetchThumbnailUrlsProxyUrl: z.string(),
    maxPendingApprovalCount: count,
    purgeDisapprovedCommentsOlderThan: count,
    pages: strictly({ posts: sorts, replies: sorts }),
    challenges: strictly({
      ...plugIn,
      exclude: exclude.array().min(1),
      description: z.string(),
      pendingApproval: z.boolean(),
      publicOptions: texts,
    }).array(),
  }),
};
const Edit = strictly({ ...EDITABLE, address: z.string().min(1) });
const Creation = strictly({ ...EDITABLE, signer: z.object({ type: z.literal('ed25519'), privateKey: z.string() }) });

function refuse(condition: unknown, code: string, message: string): void {
  if (condition) throw new RpcError(code, message);
}

function checkExclude(rule: Fields): void {
  const at = 'community.settings.challenges[x].exclude[y]';
  const isDomain = (text: string) => text.includes('.');
  refuse('role' in rule, 'ERR_CHALLENGE_EXCLUDE_ROLE_FIELD_RENAMED', `${at}.role has been renamed to exclude.roles`);
  refuse('address' in rule, 'ERR_CHALLENGE_EXCLUDE_ADDRESS_FIELD_REMOVED', `${at}.address has been removed`);
  refuse(
    rule.publicKeys?.some(isDomain),
    'ERR_CHALLENGE_EXCLUDE_PUBLIC_KEYS_MUST_NOT_BE_DOMAIN',
    `${at}.publicKeys has a domain`,
  );
  refuse(
    rule.names && !rule.names.every(isDomain),
    'ERR_CHALLENGE_EXCLUDE_NAMES_MUST_BE_DOMAIN',
    `${at}.names has a key`,
  );
}

function checkChallenge(
  { name, path, options = {}, publicOptions = [], exclude = [] }: Fields,
  installed: Set<string>,
) {
  exclude.forEach(checkExclude);
  refuse(!name && path, 'ERR_FAILED_TO_IMPORT_CHALLENGE_FILE_FACTORY', `The node has no file ${path}`);
  const kind = installed.has(name) ? CHALLENGE_KINDS[name] : undefined;
  refuse(!kind, 'ERR_CHALLENGE_NOT_REGISTERED', `${name} is not a challenge registered on this node`);
  const undeclared = (names: string[]) => names.find((option) => !kind!.options.includes(option));
  const [option, shown] = [undeclared(Object.keys(options)), undeclared(publicOptions)];
  refuse(option, 'ERR_CHALLENGE_OPTION_NOT_DECLARED_IN_OPTION_INPUTS', `${name} has no option ${option}`);
  refuse(shown, 'ERR_CHALLENGE_PUBLIC_OPTION_NOT_DECLARED_IN_OPTION_INPUTS', `${name} has no option ${shown}`);
}

function checkSort({ name, path, options = {} }: Fields, scope: Scope, installed: Set<string>): void {
  const kind = installed.has(name) ? SORT_KINDS[name] : undefined;
  refuse(!kind, 'ERR_FAILED_TO_IMPORT_PAGE_SORT_FILE_FACTORY', `${name ?? path} is not a sort registered on this node`);
  const { only = scope, options: own = [] } = kind!;
  refuse(only !== scope, 'ERR_PAGE_SORT_SCOPE_MISMATCH', `${name} does not sort ${scope}`);
  const option = Object.keys(options).find((each) => ![...OPTIONS_OF_EVERY_SORT, ...own].includes(each));
  refuse(option, 'ERR_PAGE_SORT_OPTION_NOT_DECLARED_IN_OPTION_INPUTS', `${name} has no option ${option}`);
  const { maxAge = '1s', bumpLimit = '1' } = options;
  refuse(!/^\d+[smhdwMy]$/.test(maxAge), 'ERR_PAGE_SORT_INVALID_RESERVED_OPTION', `${maxAge} is not a maxAge`);
  refuse(!/^\d+$/.test(bumpLimit), 'ERR_PAGE_SORT_SETTINGS_VALIDATION_FAILED', `${bumpLimit} is not a bumpLimit`);
}

function checkSettings({ name = '', settings }: Fields, installed: Set<string>): void {
  refuse(name !== name.toLowerCase(), 'ERR_COMMUNITY_NAME_HAS_CAPITAL_LETTER', `${name} has a capital letter`);
  for (const challenge of settings?.challenges ?? []) checkChallenge(challenge, installed);
  for (const scope of ['posts', 'replies'] as const) {
    const listed = settings?.pages?.[scope] ?? [];
    for (const sort of listed) checkSort(sort, scope, installed);
    const isRepeated = new Set(listed.map(keyOfSort)).size < listed.length;
    refuse(isRepeated, 'ERR_PAGE_SORT_DUPLICATE_SORT_NAME', `Two sorts of ${scope} have the same key`);
  }
}

export function checkEdit(editOptions: unknown, installed: Set<string>): void {
  const given = prune(editOptions, (value) => value === null);
  demand(Edit, given, 'ERR_COMMUNITY_EDIT_OPTIONS_SCHEMA');
  checkSettings(given as Fields, installed);
}

export function checkCreation(options: Fields, installed: Set<string>): void {
  demand(Creation, options, 'ERR_INVALID_CREATE_NEW_LOCAL_COMMUNITY_USER_OPTIONS');
  checkSettings(options, installed);
}

/** The payload of `settingschange`. */
export function describeNode(installed: Set<string>) {
  const inputs = (options: string[] = []) => options.map((option) => ({ option, label: option }));
  const describe = <Kind>(kinds: Record<string, Kind>, fieldsOf: (kind: Kind, name: string) => Fields) =>
    Object.fromEntries(
      Object.entries(kinds).flatMap(([name, kind]) => (installed.has(name) ? [[name, fieldsOf(kind, name)]] : [])),
    );
  return {
    pkcOptions: { resolveAuthorNames: true, publishInterval: 20_000, updateInterval: 60_000 },
    challenges: describe(CHALLENGE_KINDS, ({ type, description, options }) => ({
      type,
      description,
      optionInputs: inputs(options),
    })),
    pageSorts: describe(SORT_KINDS, ({ options }, name) => ({
      sortName: keyOfSort({ name }),
      optionInputs: inputs(options),
    })),
  };
}
