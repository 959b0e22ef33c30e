import { expect, it } from 'vitest';
import { captchaChallenge } from './challenges';

it('takes a captcha’s answer in any case and spacing, and no other', async () => {
  const { verify } = captchaChallenge({ answer: 'AC34K', png: new Uint8Array() });
  expect(await verify(' ac 34k')).toEqual({ success: true });
  for (const wrong of ['', 'AC34', 'AC34KK'])
    expect(await verify(wrong)).toEqual({ success: false, error: 'Wrong answer.' });
});
