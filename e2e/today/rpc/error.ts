import type { z } from 'zod';
import { misfit } from '../wire/shapes';

/** Today's node gives its errors a string for a code. */
export class RpcError extends Error {
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }
}

export function demand(schema: z.ZodType, value: unknown, code: string): void {
  const fault = misfit(schema, value);
  if (fault) throw new RpcError(code, `The parameter ${fault}`);
}

/** An error as it goes over the wire. Only an `RpcError` has a code of its own. */
export function errorObject(error: unknown, code?: string, details?: object) {
  const { message } = error as Error;
  return { name: 'PKCError', code: error instanceof RpcError ? error.code : code, message, details };
}
