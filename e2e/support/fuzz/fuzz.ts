import * as fc from 'fast-check';

const USUAL_SEED = 5;

function wholeNumberIn(name: string): number | undefined {
  const text = process.env[name]?.trim();
  if (!text) return undefined;
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new Error(`${name} must be a whole number from 1.`);
  return Number(text);
}

/**
 * Tries `check` on generated inputs, and reports the smallest that fails. The same inputs come every time, unless
 * `FIVELEAF_FUZZ_SEED` names another seed or `FIVELEAF_FUZZ_RUNS` another count.
 */
export async function fuzz<Input>(
  usualRuns: number,
  inputs: fc.Arbitrary<Input>,
  check: (input: Input) => void | Promise<void>,
): Promise<void> {
  await fc.assert(
    fc.asyncProperty(inputs, async (input) => {
      await check(input);
    }),
    {
      seed: wholeNumberIn('FIVELEAF_FUZZ_SEED') ?? USUAL_SEED,
      numRuns: wholeNumberIn('FIVELEAF_FUZZ_RUNS') ?? usualRuns,
    },
  );
}

/** Text made of the pieces that a parser cares about, with a little noise among them. */
export function textOf(pieces: readonly string[], maxLength: number): fc.Arbitrary<string> {
  const piece = fc.oneof(
    { weight: 12, arbitrary: fc.constantFrom(...pieces) },
    { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 3 }) },
  );
  return fc.array(piece, { maxLength, size: 'max' }).map((all) => all.join(''));
}
