import type { Page } from '@playwright/test';
import { findLayoutFaults } from './layout-faults';

export const WIDTHS = [1280, 800, 640, 420];

/** Resizes the window, and returns once the page has been drawn at the new width. */
export async function resize(page: Page, width: number): Promise<void> {
  await page.setViewportSize({ width, height: 720 });
  await drawn(page);
}

async function drawn(page: Page): Promise<void> {
  await page.evaluate(async () => {
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    const ending = document.getAnimations().filter(({ effect }) => effect?.getTiming().iterations !== Infinity);
    for (const animation of ending) animation.finish();
  });
}

/**
 * What overlaps, is cut off, scrolls sideways or is too small to use, at each of `WIDTHS`. Expect it to be empty.
 * A menu closes when the window is resized, so `show` is called at each width to open it. The window ends at its widest.
 */
export async function layoutFaults(page: Page, show?: () => Promise<unknown>): Promise<string[]> {
  const faults: string[] = [];
  for (const width of WIDTHS.toReversed()) {
    await resize(page, width);
    if (show) await show().then(() => drawn(page));
    faults.push(...(await page.evaluate(findLayoutFaults)).map((fault) => `${width} px: ${fault}`));
  }
  return faults;
}
