import type { Rule } from '../rule';
import type { Source } from '../source';
import type { TokenBuilder } from '../token-builder';
import { fenceEnd, runAt, type Run } from './backquote-runs';

const FENCE_INFO = / {0,9}([\w+#.-]{0,30})[ \t]*\n/y;
/** Some people type it for an apostrophe: don`t, it`s. */
const AFTER_LETTER = /(?<=[a-zA-Z\d])`[a-zA-Z]/y;

function readFence(source: Source, opener: Run, builder: TokenBuilder): number | undefined {
  const info = opener.length >= 3 ? source.match(FENCE_INFO, opener.start + opener.length) : null;
  const closer = info && fenceEnd(opener);
  if (!info || !closer) return undefined;
  const end = closer.closing === 2 ? source.text.lastIndexOf('\n', closer.start) : closer.start;
  const text = source.text.slice(info.index + info[0].length, end);
  const language = info[1]?.toLowerCase();
  const after = closer.start + closer.length;
  return text === '' ? after : builder.add({ type: 'code', text, ...(language && { language }) }, opener.start, after);
}

function readInline(source: Source, opener: Run, builder: TokenBuilder): number | undefined {
  const closer = opener.nextOfSameLength;
  if (!closer || closer.start > source.lineEnd(opener.start) || source.match(AFTER_LETTER, opener.start))
    return undefined;
  const typed = source.text.slice(opener.start + opener.length, closer.start);
  // Code that starts or ends with a backquote needs a space to keep it from the delimiters.
  const isPadded = typed.startsWith(' ') && typed.endsWith(' ') && (typed[1] === '`' || typed.at(-2) === '`');
  const text = isPadded ? typed.slice(1, -1) : typed;
  return builder.add({ type: 'code', text, inline: true }, opener.start, closer.start + closer.length);
}

/** A fence of three or more that ends its line, with a language if any; or code between equal runs on one line. */
export const backquotes: Rule = {
  starts: ['`'],
  read(source, at, builder) {
    const run = runAt(source, at);
    return run && (readFence(source, run, builder) ?? readInline(source, run, builder) ?? at + run.length);
  },
};
