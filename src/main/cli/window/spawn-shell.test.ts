import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { SHELL_IS_UP } from '#common/launch/shell-report';
import { spawnShell } from './spawn-shell';

function runFake(script: string) {
  const folder = mkdtempSync(path.join(tmpdir(), 'fiveleaf-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const executable = path.join(folder, 'electron');
  writeFileSync(executable, `#!${process.execPath}\n${script}`, { mode: 0o755 });
  return spawnShell(executable, folder);
}

test('passes on the exit code of a shell that was up', async () => {
  expect(await runFake(`process.send('${SHELL_IS_UP}', () => process.exit(3))`)).toEqual({ opened: true, exitCode: 3 });
});

test.each([
  ['electron: error while loading shared libraries: libnss3.so: cannot open shared object file', 'library libnss3.so,'],
  ['[1:FATAL:setuid_sandbox_host.cc(158)] The SUID sandbox helper binary was found, but is not', 'its sandbox.'],
  ['[1:ERROR:ozone_platform_x11.cc(240)] Missing X server or $DISPLAY', 'reach the display.'],
  ['something new', 'ended with code 9'],
])('explains “%s”', async (printed, reason) => {
  const outcome = await runFake(`console.error(${JSON.stringify(printed)}); process.exitCode = 9`);
  expect(outcome).toEqual({ opened: false, reason: expect.stringContaining(reason) });
});

test('names an executable that is not there', async () => {
  const missing = path.join(import.meta.dirname, 'missing');
  expect(await spawnShell(missing, '.')).toEqual({
    opened: false,
    reason: `Electron’s executable, ${missing}, does not exist.`,
  });
});
