import packagedChromium from '@sparticuz/chromium';
import { chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';

/** Opens the server's page in Chromium. The test fails if the page throws or breaks its security policy. */
export async function openPage(server) {
  onTestFinished(() => server.close());
  const browser = await chromium.launch({
    executablePath: await packagedChromium.executablePath(),
    // Chromium's sandbox refuses to run as root.
    chromiumSandbox: process.getuid() !== 0,
    args: ['--disable-background-networking', '--disable-component-update', '--disable-sync'],
  });
  const problems = [];
  onTestFinished(async () => {
    await browser.close();
    expect(problems).toEqual([]);
  });
  const page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  await page.goto(server.url);
  return page;
}

export function paneOf(page, name) {
  return page.getByRole('region', { name, exact: true });
}

export function rowOf(page, paneName, text) {
  return paneOf(page, paneName).locator('.row', { hasText: text }).first();
}
