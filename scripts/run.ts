// Runs a script that imports from `src`, whose paths only the bundler can resolve. Its `main` gives the exit code.
import path from 'node:path';
import { runnerImport } from 'vite';
import { alias } from './project.ts';

interface Script {
  main(args: string[]): Promise<number>;
}

const [file = '', ...args] = process.argv.slice(2);
const { module } = await runnerImport<Script>(path.resolve(file), { resolve: { alias } });
process.exit(await module.main(args));
