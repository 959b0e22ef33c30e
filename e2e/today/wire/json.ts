// oxlint-disable-next-line typescript/no-explicit-any -- Tests build and break records freely; shapes.ts checks them.
export type Fields = Record<string, any>;

export const now = () => Math.round(Date.now() / 1000);

export const isObject = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Uint8Array);

export const isEmptyObject = (value: unknown) => isObject(value) && Object.keys(value).length === 0;

export const pick = (record: Fields, names: string[]): Fields =>
  Object.fromEntries(Object.entries(record).filter(([name]) => names.includes(name)));

export const omit = (record: Fields, ...names: string[]): Fields =>
  Object.fromEntries(Object.entries(record).filter(([name]) => !names.includes(name)));

/** A copy without the properties, at any depth, for which `isDropped` holds. Inner properties are dropped first. */
export function prune<T>(value: T, isDropped: (value: unknown) => boolean): T {
  if (Array.isArray(value)) return value.map((item) => prune(item, isDropped)) as T;
  if (!isObject(value)) return value;
  const entries = Object.entries(value).map(([name, item]) => [name, prune(item, isDropped)]);
  return Object.fromEntries(entries.filter(([, item]) => !isDropped(item)));
}

/** Drops null, undefined and `{}` properties, as a signer does before signing. */
export const clean = <T>(value: T): T => prune(value, (item) => item == null || isEmptyObject(item));

/** JSON with sorted keys, which is the text that a comment's cid is taken from. */
export function sortedJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(sortedJson).join(',')}]`;
  if (!isObject(value)) return JSON.stringify(value ?? null);
  const names = Object.keys(value).filter((name) => value[name] !== undefined);
  const members = names.sort().map((name) => `${JSON.stringify(name)}:${sortedJson(value[name])}`);
  return `{${members.join(',')}}`;
}

/** Parses JSON, or returns undefined if it is not valid. */
export function parseJson(text: string | Buffer): Fields | undefined {
  try {
    return JSON.parse(text.toString());
  } catch {
    return undefined;
  }
}

export function hasLoneSurrogate(value: unknown): boolean {
  if (typeof value === 'string') return !value.isWellFormed();
  if (Array.isArray(value)) return value.some(hasLoneSurrogate);
  return isObject(value) && Object.entries(value).some(hasLoneSurrogate);
}
