import path from 'node:path';
import { expect, test } from 'vitest';
import { homeAt } from '#common/launch/home';
import { coreLaunch } from './core-launch';

const home = homeAt('data');

test('a packaged app runs the unpacked core under its own Node, whatever the environment names', () => {
  const launch = coreLaunch(home, { appFolder: 'r/app.asar', resources: 'r' }, { FIVELEAF_NODE: 'other' });
  expect(path.dirname(launch.node)).toBe(path.join('r', 'node'));
  expect(launch.script).toBe(path.join('r', 'app.asar.unpacked', 'out', 'node', 'core.js'));
  expect(launch.env).toStrictEqual({ NODE_OPTIONS: undefined });
});

test('any other needs to be given a Node', () => {
  expect(coreLaunch(home, { appFolder: 'app' }, { FIVELEAF_NODE: 'named' })).toMatchObject({
    node: 'named',
    script: path.join('app', 'out', 'node', 'core.js'),
  });
  expect(() => coreLaunch(home, { appFolder: 'app' }, {})).toThrow('FIVELEAF_NODE');
});
