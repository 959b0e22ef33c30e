/**
 * The deepest JSON accepted: far more than ten nested crossposts need, and far less than overflows an encoder's stack.
 */
export const MOST_NESTING = 64;

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Says why a parsed JSON value would not survive being stored and signed again, if it would not. */
export function findMalformation(value: unknown, depth: number = 0): string | undefined {
  if (typeof value === 'string') return value.isWellFormed() ? undefined : 'it has half of a surrogate pair';
  if (typeof value !== 'object' || value === null) return undefined;
  if (depth === MOST_NESTING) return `it is nested more than ${MOST_NESTING} levels deep`;
  for (const [key, inner] of Object.entries(value)) {
    const fault = findMalformation(key) ?? findMalformation(inner, depth + 1);
    if (fault) return fault;
  }
  return undefined;
}

/** Clients copy a record's fields onto their own objects, so the network refuses names like `toString` and `_state`. */
export function findForbiddenKey(record: Record<string, unknown>): string | undefined {
  return [...Object.keys(record), ...(isObject(record.author) ? Object.keys(record.author) : [])].find(
    (key) => key.startsWith('_') || key in Object.prototype,
  );
}

export function parseObject(json: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(json);
    return isObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
