import type { Rule } from '../rule';

const FORMS = [
  { opener: '[math]', closer: /\[\/math\]/g, closerLength: 7, display: false },
  { opener: '[eqn]', closer: /\[\/eqn\]/g, closerLength: 6, display: true },
  { opener: '\\(', closer: /\\\)/g, closerLength: 2, display: false },
  { opener: '\\[', closer: /\\\]/g, closerLength: 2, display: true },
];

/** TeX between tags, or between LaTeX's own brackets. */
export const math: Rule = {
  starts: FORMS.map(({ opener }) => opener),
  read(source, at, builder) {
    const form = FORMS.find(({ opener }) => source.text.startsWith(opener, at));
    // A backslash before a backslash escapes it.
    if (!form || (source.text[at] === '\\' && source.text[at - 1] === '\\')) return undefined;
    const start = at + form.opener.length;
    const end = source.find(form.closer, start);
    if (end === source.text.length) return undefined;
    const text = source.text.slice(start, end);
    if (text.trim() === '') return undefined;
    return builder.add({ type: 'math', text, display: form.display }, at, end + form.closerLength);
  },
};
