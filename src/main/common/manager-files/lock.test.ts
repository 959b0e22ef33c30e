import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { boardFiles, checkAddress, findManagerFolder } from './locations';
import { lockBoard } from './lock';

function boardWithLock(content?: string, ageSeconds = 0) {
  const folder = mkdtempSync(path.join(tmpdir(), 'fiveleaf-lock-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const files = boardFiles(folder, 'tea.bso');
  mkdirSync(files.folder, { recursive: true });
  if (content !== undefined) {
    writeFileSync(files.lock, content);
    utimesSync(files.lock, new Date(), new Date(Date.now() - ageSeconds * 1000));
  }
  return files;
}

it('keeps a second manager out until it is let go', () => {
  const files = boardWithLock();
  const unlock = lockBoard(files);
  expect(readFileSync(files.lock, 'utf8')).toBe(`${process.pid}\n${hostname()}`);
  expect(() => lockBoard(files)).toThrow(`Another board manager (PID ${process.pid}) is already running`);
  unlock();
  expect(existsSync(files.lock)).toBe(false);
  lockBoard(files)();
});

it.each([
  ['a live process', `${process.ppid}\n${hostname()}`],
  ['a live process, with no host', `${process.ppid}\r\n`],
  ['another host, just now', '7\nelsewhere'],
])('respects the lock of %s', (_, content) => {
  const files = boardWithLock(content);
  expect(() => lockBoard(files)).toThrow('already running');
  expect(readFileSync(files.lock, 'utf8')).toBe(content);
});

it.for<[name: string, content: string, ageSeconds: number, onlyOn?: NodeJS.Platform]>([
  ['nobody', '', 0],
  ['a process that has ended', '4194303', 0],
  ['an earlier process with our own id', `${process.pid}\n${hostname()}`, 0],
  ['another host, long ago', '7\nelsewhere', 3600],
  ['an id that has been used again', `${process.ppid}`, 86_400 * 400, 'linux'],
])('takes over the lock of %s', ([, content, age, platform = process.platform], { skip }) => {
  skip(platform !== process.platform, 'Machine limit: only Linux tells when a process started.');
  const files = boardWithLock(content, age);
  onTestFinished(lockBoard(files));
  expect(readFileSync(files.lock, 'utf8')).toBe(`${process.pid}\n${hostname()}`);
});

it.each(['', '.', '..', 'a/b', 'a\\b', ' a', 'a\0', 'c:', 'a.'])('refuses the address %j', (address) => {
  expect(() => checkAddress(address)).toThrow('is not a board address');
});

it('finds the config folder where the other manager has it', () => {
  expect(findManagerFolder({ XDG_CONFIG_HOME: '/c' })).toBe(path.resolve('/c/5chan'));
  expect(findManagerFolder({ XDG_CONFIG_HOME: '/c', FIVELEAF_HOME: '/h' })).toBe(path.resolve('/h/manager'));
  expect(findManagerFolder({ XDG_CONFIG_HOME: '/c', '5CHAN_CONFIG_DIR': '/d' })).toBe(path.resolve('/d'));
});
