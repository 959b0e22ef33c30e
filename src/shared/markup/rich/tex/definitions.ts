import type { Cursor } from './cursor';
import type { Rewrite, Translator } from './rewrite';
import { joinTex, sourceOf } from './tree';

// MathJax lets any of these define any name, for the rest of the page. KaTeX's `\gdef` does the same, and the macros
// are still expanded by KaTeX, within its limit.

function commandName(cursor: Cursor): string {
  const name = cursor.word();
  if (!/^\\?[a-zA-Z@]+$|^\\.$/.test(name)) throw new Error(`“${name}” cannot be the name of a command.`);
  return name.startsWith('\\') ? name : `\\${name}`;
}

/** Reads `[count][default]{body}`. */
function defineCommand(name: string, cursor: Cursor, translator: Translator): string {
  const count = sourceOf(cursor.optional() ?? ['0']).trim();
  if (!/^\d$/.test(count)) throw new Error(`${name} can have from 0 to 9 arguments.`);
  const parameters = '#1#2#3#4#5#6#7#8#9'.slice(0, 2 * Number(count));
  const fallback = cursor.optional();
  const body = translator.body(cursor.argument());
  if (!fallback) return translator.define(name, `\\gdef${name}${parameters}{${body}}`);
  const full = `\\full@${name.replace(/[^a-zA-Z]/g, '')}`;
  const choice = `\\@ifnextchar[{${full}}{${full}[{${translator.body(fallback)}}]}`;
  return translator.define(name, `\\gdef${full}[#1]${parameters.slice(2)}{${body}}\\gdef${name}{${choice}}`);
}

const newCommand: Rewrite = (cursor, translator) => {
  cursor.take('*');
  return defineCommand(commandName(cursor), cursor, translator);
};

/** The command that stands for one end of an environment that a post has defined. */
export function environmentCommand(side: string, name: string): string {
  return `\\${side}@${name.replace('*', '@')}`;
}

const newEnvironment: Rewrite = (cursor, translator) => {
  const name = cursor.word();
  const end = environmentCommand('end', name);
  return (
    defineCommand(environmentCommand('begin', name), cursor, translator) +
    translator.define(end, `\\gdef${end}{${translator.body(cursor.argument())}}`)
  );
};

const def =
  (command: string): Rewrite =>
  (cursor, translator) => {
    const name = cursor.word();
    const parameters = sourceOf(cursor.until((node) => typeof node !== 'string'));
    return translator.define(name, joinTex([command, name, parameters, `{${translator.body(cursor.argument())}}`]));
  };

export const DEFINITIONS: Record<string, Rewrite> = {
  '\\newcommand': newCommand,
  '\\renewcommand': newCommand,
  '\\newenvironment': newEnvironment,
  '\\renewenvironment': newEnvironment,
  '\\def': def('\\def'),
  '\\gdef': def('\\gdef'),
  '\\edef': def('\\edef'),
  '\\xdef': def('\\xdef'),
  // Only KaTeX knows whether the name is taken.
  '\\providecommand'(cursor, translator) {
    const name = commandName(cursor);
    const count = sourceOf(cursor.optional() ?? ['0']);
    return translator.define(name, `\\providecommand{${name}}[${count}]{${translator.body(cursor.argument())}}`);
  },
  '\\let'(cursor, translator) {
    const name = cursor.word();
    cursor.take('=');
    return translator.define(name, `\\let${name}=${cursor.word()}`);
  },
  '\\DeclareMathOperator'(cursor, translator) {
    const star = cursor.take('*') ? '*' : '';
    const name = commandName(cursor);
    return translator.define(name, `\\gdef${name}{\\operatorname${star}{${translator.body(cursor.argument())}}}`);
  },
  '\\DeclarePairedDelimiter'(cursor, translator) {
    const name = commandName(cursor);
    const body = `\\left${cursor.word()} #1\\right${cursor.word()}`;
    return translator.define(
      name,
      `\\gdef\\paired@${name.slice(1)}#1{${body}}\\gdef${name}{\\@ifstar\\paired@${name.slice(1)}\\paired@${name.slice(1)}}`,
    );
  },
};
