import { spawnSync } from 'node:child_process';
import { findElectron, hasDisplay } from '../src/main/cli/window/find-electron.ts';
import { missingFilePackages } from './file-tools.ts';
import { findChromium } from './find-chromium.ts';
import { findOnPath } from './find-on-path.ts';
import { fromRoot } from './project.ts';
import { canMakeNamespace, missingReachPackages, namespaceCommand } from './test-namespace.ts';

// By default Xvfb resets when its last window closes, and turns away a window that is just opening.
const XVFB_OPTIONS = ['--auto-servernum', '--server-args=-screen 0 1280x1024x24 -noreset'];

const IN_NAMESPACE = '--in-namespace';

/** Runs Playwright with whichever browser, Electron and display it finds. Other arguments are passed on. */
export async function main(args: string[]): Promise<number> {
  if (!findChromium()) {
    console.error(
      'The browser tests need Chromium. Install it (`apt-get install chromium`, or `npx playwright install chromium`), ' +
        'or name it in FIVELEAF_CHROMIUM.',
    );
    return 1;
  }

  // Tests reach no other host, so they never download Electron.
  const env: NodeJS.ProcessEnv = { ...process.env, FIVELEAF_NETWORK: 'local' };
  const electron = await findElectron(fromRoot('.'), env);
  const xvfb = hasDisplay() ? undefined : findOnPath('xvfb-run');
  let lacking: string | undefined;
  if ('reason' in electron) lacking = 'Electron (run `npx install-electron`, or name one in FIVELEAF_ELECTRON)';
  else if (!hasDisplay() && !xvfb) lacking = 'a display (install xvfb)';
  if (lacking && process.env.CI === 'true') {
    console.error(`The window’s tests need ${lacking}.`);
    return 1;
  }
  const hasKubo = Boolean(env.FIVELEAF_KUBO || findOnPath('ipfs'));
  const noKubo = 'Kubo (put `ipfs` on PATH, or name it in FIVELEAF_KUBO)';
  if (!hasKubo && process.env.CI === 'true') {
    console.error(`The tests need ${noKubo}.`);
    return 1;
  }
  const lacksClients = args.includes(IN_NAMESPACE) && !env.FIVELEAF_API_CLIENTS;
  const noClients = 'a Python venv with e2e/clients/requirements.txt, named in FIVELEAF_API_CLIENTS';
  if (lacksClients && process.env.CI === 'true') {
    console.error(`The tests of the API’s clients need ${noClients}.`);
    return 1;
  }
  env.FIVELEAF_ELECTRON = 'executable' in electron && !lacking ? electron.executable : undefined;

  const noNamespace = args.includes(IN_NAMESPACE) && !canMakeNamespace();

  const [program = '', ...command] = [
    ...(args.includes(IN_NAMESPACE) && !noNamespace ? namespaceCommand() : []),
    ...(xvfb && !lacking ? [xvfb, ...XVFB_OPTIONS] : []),
    process.execPath,
    fromRoot('node_modules/@playwright/test/cli.js'),
    'test',
    ...args.filter((arg) => arg !== IN_NAMESPACE),
  ];
  const { status, error } = spawnSync(program, command, { env, stdio: 'inherit' });
  if (error) console.error(`Cannot run ${program}: ${error.message}`);
  if (lacking) console.warn(`\nThe window’s tests were SKIPPED. They need ${lacking}.`);
  if (!hasKubo) console.warn(`\nThe tests of the Kubo engine were SKIPPED. They need ${noKubo}.`);
  const fileTools = missingFilePackages().join(', ');
  if (fileTools) console.warn(`\nThe tests of real files were SKIPPED. They need Debian’s ${fileTools}.`);
  const missing = args.includes(IN_NAMESPACE) ? missingReachPackages() : [];
  const sealed = 'The tests of `public` mode and of the API’s clients';
  if (!args.includes(IN_NAMESPACE)) console.warn(`\n${sealed} run only under \`npm run test:public\`.`);
  else if (noNamespace) console.warn(`\n${sealed} were SKIPPED. They need a network namespace (\`unshare --net\`).`);
  else if (missing.length > 0)
    console.warn(`\nThe tests in e2e/reach were SKIPPED. They need Debian’s ${missing.join(', ')}.`);
  if (lacksClients) console.warn(`\nThe tests of the API’s clients were SKIPPED. They need ${noClients}.`);
  return status ?? 1;
}
