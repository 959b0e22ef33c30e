import { fromRoot } from '../../project.ts';

export interface Patch {
  /** How the path of one of pkc-js's files ends. */
  file: string;
  find: RegExp;
  occurrences: number;
  replacement: string;
}

/** An import, for a patch to add, from the code of ours that runs inside pkc-js. */
export function importOwn(clause: string, file: string): string {
  return `import ${clause} from ${JSON.stringify(fromRoot(`src/main/peer/pkc/patched/${file}.ts`))};\n`;
}
