import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { fromRoot } from '../project.ts';

function check(files: Record<string, string>) {
  const project = mkdtempSync(path.join(tmpdir(), 'fiveleaf-test-'));
  onTestFinished(() => rmSync(project, { recursive: true }));
  for (const [name, source] of Object.entries(files)) {
    const file = path.join(project, 'src/main', name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, source);
  }
  return spawnSync(process.execPath, [fromRoot('scripts/lint/cycles.ts')], { cwd: project, encoding: 'utf8' });
}

const ONE_WAY = {
  'peer/a/x.ts': `import type { Y } from '../b';`,
  'peer/a/w.ts': '',
  'peer/b/index.ts': `export * from '../c';`,
};

test('passes folders that import one way, whatever their tests import', () => {
  const result = check({ ...ONE_WAY, 'peer/c.ts': '', 'peer/b/z.test.ts': `import '../a/w';` });
  expect(result).toMatchObject({ status: 0, stderr: '' });
});

test('names each import of a cycle between folders, although no file is on a cycle', () => {
  const { status, stderr } = check({ ...ONE_WAY, 'peer/c.ts': `await import('./a/w');` });
  expect(status).toBe(1);
  expect(
    stderr
      .replaceAll('src/main/peer/', '')
      .split('\n  ')
      .slice(1)
      .map((line) => line.trim())
      .sort(),
  ).toEqual(['a/x.ts imports b/index.ts', 'b/index.ts imports c.ts', 'c.ts imports a/w.ts']);
});
