import { describe, expect, it } from 'vitest';
import { takeRolls } from './rolls';
import { signName, splitName, verifiedTrip, withoutProof } from './tripcode';

describe('tripcodes', () => {
  const post = { board: 'board', timestamp: 1_800_000_000, text: 'Hello' };
  const sign = (typed: string, passes: (name: string) => boolean = () => true) => {
    const { name, passwords } = splitName(typed);
    return signName(name, passwords, post, passes);
  };

  it.each([
    ['Leaf#green', /^![\w./]{10}$/],
    ['Leaf##green', /^!![\w./]{10}$/],
    ['Leaf#green##green', /^![\w./]{10}!![\w./]{10}$/],
  ])('%s is signed without its password', async (typed, trip) => {
    const signed = await sign(typed);
    expect(signed).not.toContain('green');
    expect(withoutProof(signed)).toBe('Leaf');
    expect(verifiedTrip(signed, post)).toMatch(trip);
  });

  it('follow from the password alone, in any Unicode form', async () => {
    const trip = verifiedTrip(await sign('A#café'), post);
    expect(verifiedTrip(await sign('B#cafe\u0301', (name) => name.includes('#tc1.2:')), post)).toBe(trip);
    expect(verifiedTrip(await sign('A#tea'), post)).not.toBe(trip);
  });

  it('cannot be moved to another post or name, or typed', async () => {
    const signed = await sign('Leaf#green');
    for (const change of [{ text: 'Other' }, { board: 'other' }, { timestamp: 1 }, { parent: 'x' }, { link: 'x' }])
      expect(verifiedTrip(signed, { ...post, ...change })).toBeUndefined();
    for (const name of [`X${signed}`, 'Leaf !abcdefghij', `Leaf#tc1:n${'A'.repeat(129)}`])
      expect(verifiedTrip(name, post)).toBeUndefined();
  });

  it('are refused where a word filter would break each one', async () => {
    await expect(sign('#green', () => false)).rejects.toThrow('word filters');
  });
});

describe('rolls', () => {
  const NOW = 1_800_000_000;

  it('depend on the cid, and add up', () => {
    const roll = (cid: string) => takeRolls('[dice=3d6-1]Go', cid, NOW, false);
    const [, ...numbers] = /^Rolled ([1-6]), ([1-6]), ([1-6]) - 1 = (\d+) \(3d6 - 1\)$/.exec(roll('a').rolls[0]!)!;
    const [first, second, third, total] = numbers.map(Number);
    expect(first! + second! + third! - 1).toBe(total);
    expect(roll('a').text).toBe('Go');
    expect(new Set(['a', 'b', 'c', 'a'].map((cid) => roll(cid).rolls[0])).size).toBe(3);
  });

  it('are lost by an edit, and cannot be written by hand in a new post', () => {
    const written = '<b>Rolled 6 (1d6)<br><br></b>Go';
    expect(takeRolls('Go[fortune]', 'a', NOW, true)).toEqual({ text: 'Go', rolls: [] });
    expect(takeRolls(written, 'a', NOW, false)).toEqual({ text: written, rolls: [] });
    expect(takeRolls(written, 'a', 1_700_000_000, false)).toEqual({ text: 'Go', rolls: ['Rolled 6 (1d6)'] });
  });
});
