import type { Rule } from '../rule';

const FORMS = [
  { opener: '[math]', closer: /\[\/math\]/g, closerLength: 7, display: false },
  { opener: '[eqn]', closer: /\[\/eqn\]/g, closerLength: 6, display: true },
  { opener: '\\(', closer: /\\\)/g, closerLength: 2, display: false },
  { opener: '\\[', closer: /\\\]/g, closerLength: 2, display: true },
];

/**
 * A `\(` that belongs to a regular expression or a shell command: after a word, a quote or a slash, or around
 * `-options`.
 */
const IN_SCRIPT = /(?<=[\w'"^|\\]|(?<!\\\))\/)\\|\\\( +-[a-z]{2}/y;
/** A formula never contains these, so a bracket before one of them was something else, such as \(^o^)/. */
const NOT_TEX = /(?<!\\)\\[([]|\[spoiler\]/gi;

const mathIn = (forms: typeof FORMS): Rule => ({
  starts: forms.map(({ opener }) => opener),
  read(source, at, builder) {
    const form = forms.find(({ opener }) => source.text.startsWith(opener, at));
    if (!form || source.match(IN_SCRIPT, at)) return undefined;
    const start = at + form.opener.length;
    const end = source.find(form.closer, start);
    if (end >= builder.limitAt(at) || (source.text[at] === '\\' && source.find(NOT_TEX, start) < end)) return undefined;
    const text = source.text.slice(start, end);
    if (text.trim() === '') return undefined;
    return builder.add({ type: 'math', text, display: form.display }, at, end + form.closerLength);
  },
});

/** TeX between tags, or between LaTeX's own brackets. */
export const math = mathIn(FORMS);
export const taggedMath = mathIn(FORMS.filter(({ opener }) => opener.startsWith('[')));
