import path from 'node:path';
import { fromRoot } from '../project.ts';
import { brokenBoundary } from './boundaries.ts';

interface Specifier {
  value?: unknown;
}

interface Context {
  filename: string;
  report(problem: { node: Specifier; message: string }): void;
}

type Visitor = (node: { source?: Specifier | null }) => void;

/** A rule of our own, because `no-restricted-imports` sees a relative path as text and not as the file it names. */
function create(context: Context): Record<string, Visitor> {
  const from = path.relative(fromRoot('.'), context.filename).replaceAll(path.sep, '/');
  const check: Visitor = ({ source }) => {
    if (typeof source?.value !== 'string') return;
    const message = brokenBoundary(from, source.value);
    if (message) context.report({ node: source, message });
  };
  return {
    ImportDeclaration: check,
    ImportExpression: check,
    ExportAllDeclaration: check,
    ExportNamedDeclaration: check,
    TSImportType: check,
  };
}

export default { meta: { name: 'fiveleaf' }, rules: { boundaries: { create } } };
