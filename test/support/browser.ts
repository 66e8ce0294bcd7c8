import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { type Browser, chromium, type Page } from 'playwright-core';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import type { Role } from '../../shared/roles.ts';
import { findChromium } from './browser-path.ts';
import type { TestConsole } from './console.ts';

const executablePath = findChromium();
let launched: Promise<Browser> | undefined;
afterAll(async () => (await launched)?.close());

/** `test`, where there is a browser to run it in. */
export const browserTest = test.runIf(executablePath);

interface Looks {
  locale?: string;
  dark?: boolean;
}

/** A 1366×768 tab. The test fails if its page throws, breaks its content policy or asks for anything beyond loopback. */
export async function newPage({ locale = 'en-GB', dark = false }: Looks = {}) {
  launched ??= chromium.launch({ executablePath, args: ['--enable-unsafe-swiftshader', '--disable-gpu-compositing'] });
  const context = await (await launched).newContext({
    viewport: { width: 1366, height: 768 },
    locale,
    timezoneId: 'UTC',
    colorScheme: dark ? 'dark' : 'light',
    reducedMotion: 'reduce',
  });
  context.setDefaultTimeout(60_000);
  const faults: string[] = [];
  context.on('weberror', (fault) => faults.push(String(fault.error().stack)));
  context.on('console', (message) => message.text().includes('Content Security Policy') && faults.push(message.text()));
  context.on(
    'request',
    (request) => /^https?:\/\/(?!127\.0\.0\.1[:/])/.test(request.url()) && faults.push(request.url()),
  );
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  return context.newPage();
}

/** Opens the console at `path`: as a new member of staff in a role, as one from `signIn`, or else at the gate. */
export async function openConsole(
  centre: TestConsole,
  { as, path = '/', ...looks }: Looks & { as?: Role | { token: string }; path?: string } = {},
) {
  const token = (typeof as === 'string' ? await centre.signIn(as) : as)?.token;
  const page = await newPage(looks);
  await page.addInitScript(
    (given) => {
      if (!location.protocol.startsWith('http') || localStorage.getItem('people-finder.secret')) return;
      localStorage.setItem('people-finder.secret', given.secret);
      if (given.token) sessionStorage.setItem('people-finder.session', given.token);
    },
    { secret: centre.engine.secret, token },
  );
  await page.goto(`${centre.engine.origin}/#${path}`);
  await page.locator('main').waitFor();
  return page;
}

/** Moves to another screen without loading the page again. */
export async function goTo(page: Page, path: string) {
  await page.evaluate((fragment) => {
    location.hash = fragment;
  }, path);
}

/** Saves NAME.png in the folder PEOPLE_FINDER_SCREENSHOTS, if that is set. */
export async function screenshot(page: Page, name: string) {
  const folder = process.env.PEOPLE_FINDER_SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, `${name}.png`), animations: 'disabled' });
}

/** Fails on anything that axe finds against WCAG 2.2 AA, and on a screen that is wider than its window. */
export async function expectAccessible(page: Page) {
  if (!(await page.evaluate('"axe" in window'))) {
    await page.evaluate(readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8'));
  }
  const faults = await page.evaluate(async () => {
    const finite = document.getAnimations().filter(({ effect }) => effect?.getTiming().iterations !== Infinity);
    await Promise.allSettled(finite.map((animation) => animation.finished));
    const { axe } = window as unknown as { axe: typeof import('axe-core') };
    const runOnly = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'];
    const { violations } = await axe.run({ runOnly, resultTypes: ['violations'] });
    const tooWide = [...document.querySelectorAll('html, main')].filter((box) => box.scrollWidth > box.clientWidth + 1);
    return [
      ...violations.flatMap(({ id, nodes }) =>
        nodes.map((node) => `${id}: ${node.html.slice(0, 200)} ${node.failureSummary}`),
      ),
      ...tooWide.map((box) => `${box.tagName} scrolls sideways`),
    ];
  });
  expect(faults).toEqual([]);
}
