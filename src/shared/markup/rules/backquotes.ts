import type { Rule } from '../rule';
import type { Source } from '../source';
import type { TokenBuilder } from '../token-builder';
import { fenceEnd, runAt, type Run } from './backquote-runs';

const FENCE_INFO = / {0,9}([\w+#.-]{0,30})[ \t]*\n/y;
const CLOSER_ON_OWN_LINE = /\n[ \t]*$/;
/** Some people type a backquote for an apostrophe: don`t, п`ять. Scripts with no spaces between words are left out. */
const AMID_WORD = /(?<=[\p{LC}\d])`\p{LC}/uy;
/** An acute accent pairs with a backquote in faces such as (´・ω・`), where the backquote is not code. */
const ACUTE = /´/g;
const ENDS_FACE = /(?<=´[^`\s]{0,8})`/y;

function readFence(source: Source, opener: Run, builder: TokenBuilder): number | undefined {
  if (opener.length < 3) return undefined;
  const afterRun = opener.start + opener.length;
  const info = source.match(FENCE_INFO, afterRun);
  // Code may start right after the backquotes, if they start their line and nothing on it closes them.
  const startsAtOnce = source.startsLine(opener.start) && (opener.next?.start ?? 0) > source.lineEnd(opener.start);
  const closer = info || startsAtOnce ? fenceEnd(opener, builder.limitAt(opener.start)) : undefined;
  if (!closer) return undefined;
  // The newline after the opener is removed last, since the closer may be on the very next line.
  const typed = source.text.slice(info ? afterRun + info[0].length - 1 : afterRun, closer.start);
  const text = typed.replace(CLOSER_ON_OWN_LINE, '').slice(info ? 1 : 0);
  const language = info?.[1]?.toLowerCase();
  const after = closer.start + closer.length;
  return text === '' ? after : builder.add({ type: 'code', text, ...(language && { language }) }, opener.start, after);
}

function readInline(source: Source, opener: Run, builder: TokenBuilder): number | undefined {
  const { start, length, nextOfSameLength: closer } = opener;
  const limit = Math.min(
    source.lineEnd(start),
    builder.limitAt(start),
    length === 1 ? source.find(ACUTE, start) : Infinity,
  );
  if (!closer || closer.start >= limit || source.match(AMID_WORD, start) || source.match(ENDS_FACE, start))
    return undefined;
  const typed = source.text.slice(opener.start + opener.length, closer.start);
  // Code that starts or ends with a backquote needs a space to keep it from the delimiters.
  const isPadded = typed.startsWith(' ') && typed.endsWith(' ') && (typed[1] === '`' || typed.at(-2) === '`');
  const text = isPadded ? typed.slice(1, -1) : typed;
  return builder.add({ type: 'code', text, inline: true }, opener.start, closer.start + closer.length);
}

/** A fence of three or more, with a language if any; or code between equal runs on one line. */
export const backquotes: Rule = {
  starts: ['`'],
  read(source, at, builder) {
    const run = runAt(source, at);
    return run && (readFence(source, run, builder) ?? readInline(source, run, builder) ?? at + run.length);
  },
};
