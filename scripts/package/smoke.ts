// Checks a packaged app: npm run smoke -- EXECUTABLE [--installed] [--launcher APPIMAGE]
import { realpathSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { checkFuses, checkLayout } from './smoke-files.ts';
import { checkRunning } from './smoke-run.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { installed: { type: 'boolean', default: false }, launcher: { type: 'string' } },
});
const [given] = positionals;
if (!given) throw new Error('Name the executable of a packaged Fiveleaf.');
const executable = realpathSync(given);

await checkFuses(executable);
checkLayout(executable);
console.log('The fuses and the files are as they should be.');
await checkRunning({ executable, launcher: realpathSync(values.launcher ?? given), installed: values.installed });
process.exit();
