import * as fc from 'fast-check';

/** `at` picks one of the document's values, which is removed, replaced by another of them, or replaced by some JSON. */
export type JsonDamage = { at: number } & (
  { how: 'remove' } | { how: 'copy'; from: number } | { how: 'set'; json: string }
);

/** Stands for more nesting than `JSON.stringify` or any other recursive walk can follow. */
const NESTED = '"(nested)"';
const DEPTH = 20_000;
const ODD_NUMBERS = [0, -1, 0.5, 2 ** 31, 1e11 - 1, 1e15 - 1, Number.MAX_SAFE_INTEGER, -Number.MAX_SAFE_INTEGER, 1e300];
const ODD_TEXTS = ['', '0', '..', '../../escaped', '__proto__', 'constructor', '%', '\0', '\ud800', 'x'.repeat(300)];
const ODD_LINKS = ['javascript:1', 'https://', 'https://a.test/%.png', 'https://a.test/\ud800', 'file:a.png'];
const ODD_HTML = ['<a href="/\ud800/res/1">&gt;&gt;&gt;/\ud800/1</a>', '&gt;&gt;&gt;/g/', '<s><pre>'];

const at = fc.noBias(fc.nat(100_000));
const odd = [null, true, [], {}, ...ODD_NUMBERS, ...ODD_TEXTS, ...ODD_LINKS, ...ODD_HTML];
const json = fc.oneof(
  { weight: 5, arbitrary: fc.noBias(fc.constantFrom(NESTED, ...odd.map((value) => JSON.stringify(value)))) },
  { weight: 1, arbitrary: fc.json({ maxDepth: 2 }) },
);

export const jsonDamage: fc.Arbitrary<JsonDamage[]> = fc.array(
  fc.oneof(
    { weight: 4, arbitrary: fc.record({ how: fc.constant('set'), at, json }) },
    { weight: 1, arbitrary: fc.record({ how: fc.constant('copy'), at, from: at }) },
    { weight: 1, arbitrary: fc.record({ how: fc.constant('remove'), at }) },
  ),
  { minLength: 1, maxLength: 4 },
);

function placesIn(value: unknown): [holder: Record<string, unknown>, key: string][] {
  if (typeof value !== 'object' || value === null) return [];
  const holder = value as Record<string, unknown>;
  return Object.keys(holder).flatMap((key) => [[holder, key], ...placesIn(holder[key])]);
}

export function damageJson(text: string, damage: readonly JsonDamage[]): string {
  const document: unknown = JSON.parse(text);
  for (const each of damage) {
    const places = placesIn(document);
    const [holder = {}, key = ''] = places[each.at % places.length] ?? [];
    if (each.how === 'remove') delete holder[key];
    else if (each.how === 'set') holder[key] = JSON.parse(each.json);
    else {
      const [source = {}, name = ''] = places[each.from % places.length] ?? [];
      holder[key] = structuredClone(source[name]);
    }
  }
  return JSON.stringify(document).replaceAll(NESTED, '['.repeat(DEPTH) + ']'.repeat(DEPTH));
}
