import { parse, type ParseError } from 'jsonc-parser';
import { decodeText } from './decode-text';

/** Errors are not located in a longer text: the parser that does so is slow, and nobody repairs such a file by hand. */
const LONGEST_SEARCHED = 1_000_000;

/** Says where a fault is, and never quotes the text around it, which may be a key. */
export function describeJsonFault(text: string, offset: number | undefined): string {
  if (text.trim() === '') return 'it is empty';
  if (offset === undefined) return 'it is not valid JSON';
  if (offset >= text.trimEnd().length) return 'it is not valid JSON: it ends too soon';
  const lines = text.slice(0, offset).split('\n');
  return `it is not valid JSON at line ${lines.length} column ${(lines.at(-1) ?? '').length + 1}`;
}

function findFault(text: string): number | undefined {
  const faults: ParseError[] = [];
  try {
    if (text.length <= LONGEST_SEARCHED) parse(text, faults, { disallowComments: true });
  } catch {
    // The text is nested too deeply for the parser.
  }
  return faults[0]?.offset;
}

/** Reads a JSON file that a person brought. `refuse` makes the error from a clause that names the fault. */
export function parseJsonFile(bytes: Uint8Array, refuse: (fault: string) => Error): unknown {
  let text: string;
  try {
    text = decodeText(bytes);
  } catch {
    throw refuse('it is neither UTF-8 nor UTF-16. Save it as UTF-8');
  }
  try {
    return JSON.parse(text.trim());
  } catch {
    throw refuse(describeJsonFault(text, findFault(text)));
  }
}
