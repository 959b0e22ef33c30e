import { parse, type ParseError } from 'jsonc-parser';
import type { z } from 'zod';
import { FiveleafError, type Problem } from '#shared/model/errors';
import { describeIssue } from '#common/disk/json-file';
import { describeJsonFault } from '#common/disk/parse-json';

/** Reads JSON that may have comments and trailing commas. `what` and `code` go into the error. */
export function parseJsonc<T>(text: string, schema: z.ZodType<T>, what: string, code: Problem['code']): T {
  const refuse = (fault: string): Error => new FiveleafError(code, `Invalid ${what}: ${fault}`);
  const faults: ParseError[] = [];
  let value: unknown;
  try {
    value = parse(text, faults, { allowTrailingComma: true });
  } catch {
    throw refuse('it is nested too deeply.');
  }
  const [fault] = faults;
  if (fault) throw refuse(`${describeJsonFault(text, fault.offset)}.`);
  const parsed = schema.safeParse(value);
  if (!parsed.success) throw refuse(describeIssue(parsed.error));
  return parsed.data;
}
