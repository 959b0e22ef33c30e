import { isObject } from './well-formed';

// pkc-js 0.0.101 renamed an exclude's `role` to `roles`, and split its `address` into `publicKeys` and `names`. A newer
// host refuses the old names. An older one ignores the new ones, and so exempts nobody or far too many.

export type ExcludeDialect = 'old' | 'new';

type Fields = Record<string, unknown>;

function toNew({ role, address, ...rule }: Fields): Fields[] {
  const renamed = { ...rule, ...(role !== undefined && { roles: role }) };
  if (!Array.isArray(address)) return [renamed];
  const { publicKeys, names } = Object.groupBy(address, (each) =>
    String(each).includes('.') ? 'names' : 'publicKeys',
  );
  // All of a rule's conditions must hold, so a list of both kinds becomes two rules. An empty list exempts nobody.
  return [...(publicKeys ? [{ ...renamed, publicKeys }] : []), ...(names ? [{ ...renamed, names }] : [])];
}

function toOld({ roles, publicKeys, names, ...rule }: Fields): Fields[] {
  const address = publicKeys ?? names;
  return [{ ...rule, ...(roles !== undefined && { role: roles }), ...(address !== undefined && { address }) }];
}

/** A board's `settings`, with the excludes of its challenges as a host of that dialect reads them. */
export function withExcludesIn(dialect: ExcludeDialect, settings: Fields): Fields {
  if (!Array.isArray(settings.challenges)) return settings;
  const translate = (rule: unknown): unknown[] => (isObject(rule) ? (dialect === 'new' ? toNew : toOld)(rule) : [rule]);
  const challenges = settings.challenges.map((challenge: unknown) => {
    if (!isObject(challenge) || !Array.isArray(challenge.exclude)) return challenge;
    const exclude = challenge.exclude.flatMap(translate);
    return { ...challenge, exclude: exclude.length > 0 ? exclude : undefined };
  });
  return { ...settings, challenges };
}

/** The settings with this member of staff exempt from every challenge, or nothing if they are already. */
export function exempting(settings: Fields, address: string, role: string): Fields | undefined {
  const has = (list: unknown, item: string): boolean => Array.isArray(list) && list.includes(item);
  const exempts = (rule: unknown): boolean =>
    isObject(rule) &&
    Object.keys(rule).length === 1 &&
    (has(rule.role ?? rule.roles, role) || has(rule.address ?? rule.publicKeys, address));
  const rulesOf = ({ exclude }: Fields): unknown[] => (Array.isArray(exclude) ? exclude : []);
  const given = Array.isArray(settings.challenges) ? settings.challenges.filter(isObject) : [];
  if (given.every((challenge) => rulesOf(challenge).some(exempts))) return undefined;
  const challenges = given.map((challenge) =>
    rulesOf(challenge).some(exempts)
      ? challenge
      : { ...challenge, exclude: [...rulesOf(challenge), { address: [address] }] },
  );
  return { ...settings, challenges };
}
