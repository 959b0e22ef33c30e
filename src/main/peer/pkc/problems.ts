import { messageOf } from '#shared/model/errors';

export function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : '';
}

/** pkc-js puts whole records, and at times keys, into an error's stack and details. The log gets neither. */
export function describePkcError(error: unknown): string {
  return [codeOf(error), messageOf(error).slice(0, 300)].filter(Boolean).join(': ');
}
