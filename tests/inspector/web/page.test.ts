import { expect, onTestFinished, test } from 'vitest';
import { openSession } from '../../../inspector/open';
import { serveInspector } from '../../../inspector/web/server';
import { javaIn } from '../../java/java-process';
import { imageFor } from '../../support/images';
import { openPage, paneOf, rowOf } from './browser';
import { compileShop, MARKUP } from './shop';

async function inspectShop() {
  const command = [javaIn(await imageFor()), '-Xmx64m', '-cp', compileShop(), 'Shop'];
  const session = await openSession({ command }, { sourcePath: [import.meta.dirname] });
  onTestFinished(() => session.kill());
  return openPage(await serveInspector(session));
}

function currentLine(page, text) {
  return paneOf(page, 'Source').locator('.row.current', { hasText: text }).waitFor();
}

test('Chromium hits breakpoints, and walks from a thread to a frame to an object', async () => {
  const page = await inspectShop();

  // A breakpoint in a class that is not loaded yet.
  await page.locator('#new-breakpoint').fill('Shop.total');
  await page.keyboard.press('Enter');
  await rowOf(page, 'Breakpoints', 'pending').waitFor();
  await page.getByRole('button', { name: 'Continue' }).click();
  await currentLine(page, 'int sum = 0');
  await rowOf(page, 'Breakpoints', '1 hit').getByRole('button').click();

  // From another thread back to this one, to its outermost Java frame, and on to an object.
  await rowOf(page, 'Threads', 'Reference Handler').click();
  await rowOf(page, 'Stack', 'Reference$ReferenceHandler.run').waitFor();
  await rowOf(page, 'Threads', 'main').click();
  await rowOf(page, 'Stack', 'Shop.main').click();
  await currentLine(page, 'shop.serve(customer)');
  await rowOf(page, 'Variables', /^shop/).getByRole('link', { name: 'Shop' }).click();
  expect(await rowOf(page, 'Fields', 'sign').textContent()).toContain(MARKUP);
  expect(await page.locator('img').count()).toBe(0);

  // By keyboard: a long array comes in pages, and the history leads back.
  await rowOf(page, 'Fields', 'shelves').press('Enter');
  await page.getByText('1–200 of 450').waitFor();
  await page.keyboard.press('.');
  await page.getByText('201–400 of 450').waitFor();
  await page.keyboard.press('[');
  await page.getByText('1–200 of 450').waitFor();
  await page.keyboard.press('[');
  await rowOf(page, 'Fields', 'takings').waitFor();

  // A line is linked to its bytecodes and instructions, and takes a breakpoint.
  await rowOf(page, 'Stack', 'Shop.serve').click();
  await rowOf(page, 'Source', 'takings += bill').click();
  expect((await paneOf(page, 'Bytecode').locator('.linked').allTextContents()).join()).toContain('putfield');
  expect(await paneOf(page, 'Machine code').locator('.linked').count()).toBeGreaterThan(0);
  await page.keyboard.press('b');
  await rowOf(page, 'Breakpoints', 'Shop.java:27').waitFor();
  await page.keyboard.press('c');
  await currentLine(page, 'takings += bill');
  expect(await rowOf(page, 'Variables', /^bill/).textContent()).toMatch(/^billint30/);
  await rowOf(page, 'Breakpoints', '1 hit').getByRole('button').click();
  await page.keyboard.press('f');
  await currentLine(page, /shop\.serve|Thread\.sleep/);

  // A page that is opened while the program runs can pause it.
  await page.keyboard.press('c');
  await page.getByText('The program is running').waitFor();
  await page.reload();
  await page.getByRole('button', { name: 'Pause' }).click();
  await paneOf(page, 'Threads').waitFor();

  await page.keyboard.press('2');
  await paneOf(page, 'Spaces').locator('.heap .bar').first().waitFor();
  await page.keyboard.press('3');
  await rowOf(page, 'Classes', 'java.lang.String').waitFor();
  await page.keyboard.press('5');
  await paneOf(page, 'Log').locator('.row').first().waitFor();

  await page.keyboard.press('/');
  await page.keyboard.type('Shop.nothing\n');
  await page.locator('#message .bad', { hasText: 'nothing' }).waitFor();
  await page.locator('#go-to').fill('Shop.SHOP.stock');
  await page.keyboard.press('Enter');
  await page.getByRole('link', { name: 'Why alive' }).click();
  await rowOf(page, 'Path from a root', 'java.util.ArrayList').waitFor();
});
