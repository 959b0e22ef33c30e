import { fromRoot } from '../../project.ts';

export interface Patch {
  /** How the path of one of pkc-js's files ends. */
  file: string;
  find: RegExp;
  occurrences: number;
  replacement: string;
}

/** An import of our own code, for a patch to add to pkc-js. `file` is a path from `src/main/peer`. */
export function importOwn(clause: string, file: string): string {
  return `import ${clause} from ${JSON.stringify(fromRoot(`src/main/peer/${file}.ts`))};\n`;
}
