import { expect, test } from '@playwright/test';
import { findLayoutFaults } from '../support/layout-faults';

const PROSE = 'It is as hot as a pot of tea can be, so let it sit for a bit and do not sip it yet.';

test('the layout check finds each kind of fault, and passes what is sound', async ({ page }) => {
  const faultsOf = async (html: string) => {
    await page.setContent(`<!doctype html><body style="overflow-wrap: anywhere">${html}`);
    return (await page.evaluate(findLayoutFaults)).join('\n');
  };
  const line = (style: string) => `<p style="width: 100px; white-space: nowrap; ${style}">${PROSE}</p>`;
  for (const [html, fault] of [
    ['<button>Send</button><button style="margin-left: -20px">Stop</button>', 'overlaps'],
    [line('overflow: hidden'), 'is cut off by p'],
    ['<div style="height: 8px; overflow: hidden"><button>Send</button></div>', 'is cut off by div'],
    ['<button style="position: fixed; right: -20px">Send</button>', 'is cut off by the window'],
    [line('overflow: auto'), 'scrolls sideways'],
    [line('overflow: hidden; text-overflow: ellipsis; width: 20px'), 'is shortened to 20 px'],
    ['<input style="box-sizing: border-box; width: 39px">', 'is only 39 px wide'],
    ['<button style="width: 30px; white-space: nowrap">Send it now</button>', 'is smaller than its label'],
    ['<p style="width: 20px">Kettles</p>', 'wraps inside a word'],
    [`<p style="width: 70px">${PROSE}</p>`, 'narrow column'],
  ] as const)
    expect(await faultsOf(html)).toContain(fault);
  expect(await faultsOf(`<input><button>Send</button>${line('overflow: hidden; text-overflow: ellipsis')}`)).toBe('');
});
