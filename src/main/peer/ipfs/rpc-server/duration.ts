const UNIT_MS: Record<string, number> = { ns: 1e-6, us: 1e-3, ms: 1, s: 1_000, m: 60_000, h: 3_600_000 };
const PART = /(\d{1,15}(?:\.\d{1,15})?)(ns|us|ms|s|m|h)/gy;

/** Reads a duration as Go writes it, such as `1500ms` or `1h30m`. */
export function parseDurationMs(text: string): number {
  if (text === '' || text.replace(PART, '') !== '') throw new Error(`invalid duration "${text}"`);
  return [...text.matchAll(PART)].reduce((sum, [, count, unit = '']) => sum + Number(count) * (UNIT_MS[unit] ?? 0), 0);
}
