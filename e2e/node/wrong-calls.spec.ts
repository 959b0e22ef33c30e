import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { expect, test } from '../support/node';

const KEY = `12D3KooW${'a'.repeat(44)}`;

test('a wrong call exits with 2 and one line that names the cause', async ({ newNode }) => {
  const node = await newNode().serve();
  const calls: [string[], string][] = [
    [['catalog', KEY.slice(0, -1)], 'it has 51 characters instead of 52'],
    [['catalog', KEY.replace(/a$/, '0')], 'it cannot contain “0”'],
    [['thread', KEY], 'A thread is BOARD/thread/ID'],
    [['delete', KEY, '12a'], 'is not a post id'],
    [['post', KEY], 'missing required argument'],
    [['post', KEY, 'x', '--link', 'https://example.test', '--file', 'a.png'], 'cannot be used with'],
    [['board'], 'needs a command'],
    [['board', 'create'], '--title'],
    [['board', 'create', '--title', ' '], 'A board needs a title'],
    [['board', 'create', '--title', 'T', '--challenge', 'riddle'], 'none, math, captcha'],
    [['serve', '--port', '70000'], 'from 0 to 65535'],
    [['serve', '--peer', '127.0.0.1:4001'], 'is not a peer’s address'],
    [['catlog'], 'Did you mean catalog?'],
  ];
  for (const [args, cause] of calls) {
    const { code, stdout, stderr } = await node.run(args);
    expect({ args, code, stdout }).toEqual({ args, code: 2, stdout: '' });
    expect(stderr).toMatch(/^fiveleaf: .+\n$/);
    expect(stderr).toContain(cause);
  }
});

test('a port that is taken is reported', async ({ newNode }) => {
  const other = createServer().listen(0, '127.0.0.1');
  await once(other, 'listening');
  const outcome = await newNode().run(['serve', '--port', String((other.address() as AddressInfo).port)]);
  other.close();
  expect(outcome).toMatchObject({ code: 1, stderr: expect.stringContaining('another program is using it') });
});

test('a post cannot send escape codes to the terminal', async ({ newNode }) => {
  const node = await newNode().serve();
  const board = await node.createBoard();
  const { thread } = await node.json('post', board, 'a\u001b[2Jb', '--subject', 'c\u009b0md');
  expect((await node.run(['thread', thread])).stdout).toMatch(/c\uFFFD0md[^]*a\uFFFD\[2Jb/);
  expect((await node.json('thread', thread)).posts[0].text).toBe('a\u001b[2Jb');
});
