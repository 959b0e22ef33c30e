import { CommanderError } from 'commander';
import { toProblem } from '#shared/model/errors';
import { fixedNetwork } from '#common/launch/fixed-network';
import { warn } from './output';
import { createProgram } from './program';

const FAILURE = 1;
const WRONG_CALL = 2;

async function run(): Promise<void> {
  // Throws on a bad FIVELEAF_NETWORK here, where the user sees it, and not in a background core.
  fixedNetwork(process.env);
  if (process.argv.length > 2) await createProgram().parseAsync();
  else await (await import('./commands/window')).showWindow();
}

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_CALL;
  const { code, message } = toProblem(error);
  warn(`fiveleaf: ${message}`);
  return code === 'bad-input' ? WRONG_CALL : FAILURE;
}

// `fiveleaf thread … | head` closes the pipe early, which is no failure.
process.stdout.on('error', () => undefined);

try {
  await run();
} catch (error) {
  process.exitCode = exitCodeOf(error);
}
// An open prompt or a half-started server must not keep the process alive, but the output has to get out first.
process.stdout.write('', () => process.exit());
