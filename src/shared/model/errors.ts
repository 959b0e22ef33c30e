import { diskFaultOf } from './disk-faults';

const ERROR_CODES = [
  /** The call itself is wrong: a mistyped address, a missing field. The command line exits with 2. */
  'bad-input',
  'too-large',
  'unsupported',
  'not-found',
  'unreachable',
  'bad-signature',
  'refused',
  'conflict',
  'internal',
] as const;

export type ErrorCode = (typeof ERROR_CODES)[number];

/** An error as it crosses a process boundary. */
export interface Problem {
  code: ErrorCode;
  message: string;
}

/** An error whose message is fit to show: it names the cause and, where there is one, the way out. */
export class FiveleafError extends Error {
  override readonly name = 'FiveleafError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function toProblem(error: unknown): Problem {
  if (error instanceof FiveleafError) return { code: error.code, message: error.message };
  const fault = diskFaultOf(error);
  if (!fault) return { code: 'internal', message: messageOf(error) };
  const what = error instanceof Error && 'path' in error ? `Cannot use ${String(error.path)}` : 'Cannot store that';
  return { code: 'internal', message: `${what}: ${fault.cause}. ${fault.remedy}` };
}
