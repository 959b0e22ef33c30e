import { z } from 'zod';

export const cidSchema = z.string().regex(/^(?:Qm[1-9A-HJ-NP-Za-km-z]{44}|b[a-z2-7]{58,100})$/, 'Not a CID');

/** Makes an inessential field optional, and drops a value of the wrong type instead of failing the whole record. */
export function lenient<T>(schema: z.ZodType<T>): z.ZodCatch<z.ZodOptional<z.ZodType<T>>> {
  return schema.optional().catch(undefined);
}

/** Where a record departs from its schema, as in `features.noImages: Invalid input`. */
export function whereMalformed({ issues: [issue] }: z.ZodError): string {
  const path = issue?.path.slice(-4).map(String).join('.');
  // pkc-js has zod put the path in front of every message in its process.
  const prefix = `${issue?.path.map(String).join('.')}: `;
  const message = issue?.message.startsWith(prefix) ? issue.message.slice(prefix.length) : issue?.message;
  return [path, message].filter(Boolean).join(': ').slice(0, 200);
}
