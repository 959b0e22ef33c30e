// npm runs this before it packs a checkout or a git URL. It is JavaScript because, until the dependencies are
// installed, there is only the system's Node.
import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';

const { env } = process;

/** npm also runs `prepare` after a plain install in the checkout, and npm 10 does so despite `--ignore-scripts`. */
function isBuildWanted() {
  if (env.npm_config_ignore_scripts === 'true') return false;
  if (['pack', 'publish'].includes(env.npm_command) || env.npm_config_global === 'true') return true;
  return realpathSync(env.npm_config_local_prefix ?? '.') !== realpathSync('.');
}

function npm(...args) {
  // Override the options inherited from the parent npm, and print to stderr, since its stdout may have to be JSON.
  const plain = ['--global=false', '--location=project', '--dry-run=false', '--json=false'];
  const { status } = spawnSync(process.execPath, [env.npm_execpath, ...args, ...plain], { stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(1);
}

// Some versions of npm pass `--global` on to the install in their temporary clone. They then report success, and leave
// a link to the deleted clone or, with `--install-links`, a package that lacks some of its dependencies.
if (env._PACOTE_NO_PREPARE_ && env.npm_config_global === 'true') {
  console.error('This npm cannot install globally from git. Run `npm pack` with the URL, and install the tarball.');
  process.exit(1);
}

if (isBuildWanted()) {
  if (!existsSync('node_modules/vite')) npm('ci', '--include=dev', '--include=optional', '--ignore-scripts');
  npm('run', '--silent', 'build');
}
