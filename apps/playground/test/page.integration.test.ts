import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { until } from '../../../packages/test-support/cli';
import { findProgram, lacks } from '../../../packages/test-support/programs';
import { buildGuide } from '../src/model/guide';
import { act, runUntil, seeds, withRun } from './runs';
import { buildPlayground, copyOfCli, serve } from './site';

const FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];

/** A moment with the longest name of a state, just after the longest event. Any change of timing moves it, so it is sought. */
function queryWithLongestTexts() {
  for (const seed of seeds(2000)) {
    const settings = { procedure: 'election', protocol: 'paper', adversary: 'random', seed };
    let at;
    withRun(settings, (simulation) => {
      const { log } = simulation.frame();
      const isComparing = () =>
        simulation.frame().processors[0].actors.some(({ state }) => state === 'comparingRounds');
      for (; !simulation.isOver && simulation.step < 120 && at === undefined; simulation.advance()) {
        if (log.slice(-3).some(({ wipe }) => wipe) && isComparing()) at = simulation.step;
      }
    });
    if (at !== undefined) return `?${new URLSearchParams({ ...settings, at })}`;
  }
  throw new Error('no seed shows both');
}

describe.skipIf(lacks('chromium'))('the playground in Chromium', () => {
  let browser;
  let dist;

  beforeAll(async () => {
    dist = copyOfCli();
    await buildPlayground(dist);
    browser = await chromium.launch({ executablePath: findProgram('chromium'), args: FLAGS });
  }, 180_000);

  afterAll(() => browser?.close());

  /** Every test fails if its page wrote to the console, or asked anyone but the command for anything. */
  async function visit(query, options = {}) {
    const { url } = await serve(dist);
    const page = await browser.newPage(options);
    const [noise, origins] = [[], new Set()];
    page.on('console', (message) => noise.push(message.text()));
    page.on('pageerror', (error) => noise.push(error.message));
    page.on('request', (request) => origins.add(new URL(request.url()).origin));
    page.on('websocket', (socket) => origins.add(socket.url()));
    onTestFinished(async () => {
      await page.close();
      expect(noise).toEqual([]);
      expect([...origins]).toEqual([new URL(url).origin]);
    });
    const text = (selector) => page.locator(selector).textContent();
    const texts = (selector) => page.locator(selector).allTextContents();
    const rest = () => page.waitForSelector('[data-mode=paused], .problem');
    const go = async (to) => {
      await page.goto(new URL(to, url).href);
      await rest();
    };
    const button = (name) => page.getByRole('button', { name, exact: true });
    const press = (name) => button(name).dispatchEvent('click').then(rest);
    const nodes = (pattern) =>
      page
        .$$eval('.node', (all) => all.map(({ title }) => title))
        .then((all) => all.filter((one) => pattern.test(one)));
    const headline = () => text('[role=status]');
    const node = (id) => page.locator(`.node[title^="${id},"] input`);
    const selected = () => text('.faults b');
    if (query) await go(query);
    else await page.goto(url);
    return { page, text, texts, rest, go, button, press, nodes, node, selected, headline };
  }

  it('plays by itself, and has a new leader after the leader is crashed', async () => {
    const { page, button, headline, nodes, texts } = await visit('');
    await page.getByLabel('Speed').selectOption('4');
    await until(async () => (await headline()) === 'p0 leads “scheduler” with token 1');
    await page.keyboard.press('Tab');
    await page.keyboard.press('k');
    await button('Crash').dispatchEvent('click');
    await button('Play').dispatchEvent('click');
    await until(async () => /^p[1-4] leads “scheduler” with token 2$/.test(await headline()));
    expect(await nodes(/leader|crashed/)).toEqual(['p0, crashed', expect.stringMatching(/^p[1-4], leader$/)]);
    expect(await texts('.lease text')).toEqual(['token 1', 'token 2']);
  });

  it('gives the same run for the same URL, interventions and all', async () => {
    const { page, text, go, press, rest } = await visit('?procedure=renaming&adversary=bubble&seed=4&at=30');
    const picture = async () => `${await text('.overview')} ${await text('.position')} ${await text('.panels')}`;
    await page.locator('.flights button').first().dispatchEvent('click');
    for (const name of ['Step', 'Cut off', 'Step', 'Crash', 'Step', 'Restart', 'Heal', 'Run to the end'])
      await press(name);
    const [link, seen] = [page.url(), await picture()];
    expect(link).toMatch(/do=30\.hold\.\d+_32\.cut\.\w+_34\.crash\.\w+_36\.restart\.\w+_37\.heal&at=\d+$/);
    expect(seen).toContain('no rule was broken');

    await press('Step back');
    expect(await picture()).not.toBe(seen);
    await press('Step');
    expect(await picture()).toBe(seen);
    await go(link);
    expect(await picture()).toBe(seen);

    await page.getByLabel('Seed').fill('5');
    await page.keyboard.press('Enter');
    await press('Run to the end');
    expect(page.url()).toMatch(/seed=5&at=\d+$/);
    expect(await picture()).not.toBe(seen);
    await page.goBack();
    await until(async () => (await rest()) && (await picture()) === seen);
  });

  it('adds and removes a replica by the keyboard, and replays that', async () => {
    const [merging, added, sealed] = withRun({ participants: 1 }, (simulation) => {
      const stepWhen = (holds) => runUntil(simulation, holds).step;
      const stepWith = (wanted) => stepWhen(({ processors }) => processors.some(({ seat }) => seat === wanted));
      stepWhen(({ step }) => step === 30);
      act(simulation, 'add', 'r3');
      const steps = [stepWith('merging'), stepWhen(({ list }) => !list.isChanging)];
      act(simulation, 'remove', 'r0');
      return [...steps, stepWith('sealed')];
    });
    const { page, text, go, button, press, nodes, node, headline } = await visit('?participants=1&at=30');
    const list = () => page.getByRole('region', { name: 'Replica list' }).locator('span').textContent();
    const goTo = (step) => go(page.url().replace(/at=\d+$/, `at=${step}`));
    expect([await list(), await button('Remove').isDisabled()]).toEqual(['Epoch 0 r0, r1, r2 voting', true]);
    await button('Add a replica').press('Enter');
    expect(await nodes(/^(op|r3)/)).toEqual(['op, operator', 'r3, spare']);
    expect(await button('Add a replica').isDisabled()).toBe(true);
    await goTo(merging);
    expect(await list()).toMatch(/^Epoch 1 .*merging/);
    expect(await page.locator('.network .dot.change').count()).toBeGreaterThan(0);

    await goTo(added);
    await node('r0').check();
    await button('Remove r0').press('Enter');
    expect(page.url()).toContain(`do=30.add.r3_${added}.remove.r0&`);
    await goTo(sealed);
    expect([await list(), await nodes(/^r0/)]).toEqual([expect.stringMatching(/^Epoch 2 .*r0 sealed/), ['r0, sealed']]);
    await press('Run to the end');
    expect([await list(), await headline(), await text('.verdict')]).toEqual([
      'Epoch 2 r1, r2, r3 voting; r0 spare',
      'p0 leads “scheduler” with token 1',
      'Finished: no rule was broken',
    ]);
  });

  it('gives the same faults for the same seed', async () => {
    const { page, text, rest } = await visit('?adversary=random&seed=4&at=600');
    const seen = await text('.panels');
    await page.reload().then(rest);
    expect(await text('.panels')).toBe(seen);
  });

  it('shows markup in a key as text', async () => {
    const key = '<img src=x onerror=console.error(1)>';
    const { page, headline } = await visit(`?key=${encodeURIComponent(key)}&at=70`);
    expect(await headline()).toBe(`p0 leads “${key}” with token 1`);
    expect(await page.getByLabel('Key', { exact: true }).inputValue()).toBe(key);
    expect(await page.locator('img').count()).toBe(0);
  });

  it('says what is wrong with a link or a setting, and recovers', async () => {
    const { page, text, go, press, headline } = await visit('?adversary=<b>kind</b>');
    expect(await text('[role=alert]')).toContain('one of fifo, random, strong, bubble, not "<b>kind</b>"');
    await go('?do=9.hold.999&at=99999999');
    expect(await text('[role=alert]')).toContain('message 999 is not in flight');
    await press('Start afresh');
    await page.getByLabel('Replicas', { exact: true }).fill('65');
    await page.keyboard.press('Enter');
    expect(await text('[role=alert]')).toContain('from 1 to 64');
    expect(await headline()).toBe('Nobody leads “scheduler” yet');
  });

  it('works by keyboard alone', async () => {
    const { page, text, texts, nodes, rest } = await visit('?at=70');
    const keys = async (...names) => {
      for (const name of names) await page.keyboard.press(name).then(rest);
    };
    await keys('l', 'l', 'j');
    expect(await text('.position')).toMatch(/^Step 71 /);
    await page.getByLabel('Position').focus();
    await keys('Tab', 'Tab', 'Tab', 'Tab', 'ArrowRight');
    expect(await texts('.actors [aria-pressed=true], .leaf.active > text')).toEqual([
      'leadership follower',
      'follower',
    ]);
    await keys('Tab', 'Enter');
    expect(await nodes(/crashed/)).toEqual(['p1, crashed']);
    await keys('Enter');
    expect(page.url()).toContain('do=71.crash.p1_72.restart.p1');
    await keys('0');
    expect(await text('.position')).toBe('Step 0 · 0 ms');
  });

  it('names 64 processors on a phone in the dark, with nothing past the edge', async () => {
    const options = { viewport: { width: 360, height: 740 }, colorScheme: 'dark' };
    const { page, texts, headline } = await visit(
      `?procedure=renaming&participants=64&key=${'k'.repeat(99)}&at=99999999`,
      options,
    );
    expect(await headline()).toMatch(/: 64 of 64$/);
    expect(new Set((await texts('.names .winning')).map((cell) => cell.split(' ')[1])).size).toBe(64);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
    expect(await page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor)).toBe(
      'rgb(17, 21, 28)',
    );
  });

  it('keeps the name of a lit state inside its box, and an event inside the sequence diagram', {
    timeout: 180_000,
  }, async () => {
    const { page, texts } = await visit(queryWithLongestTexts());
    const spilling = (selector) =>
      page.$$eval(selector, (all) =>
        all
          .filter((text) => {
            const inner = text.getBoundingClientRect();
            const outer = (text.closest('.sequence') ?? text.previousElementSibling).getBoundingClientRect();
            return inner.left < outer.left || inner.right > outer.right;
          })
          .map(({ textContent }) => textContent),
      );
    expect(await texts('.leaf.active > text')).toEqual(['comparingRounds']);
    expect(await texts('.sequence .note')).toContainEqual(expect.stringMatching(/^r\d restarts with an empty disk$/));
    expect(await spilling('.leaf.active > text, .sequence .note')).toEqual([]);
  });

  it('copies a link to the step on screen while it plays, with the selection', async () => {
    const { page, button, node, text, go, selected } = await visit('?at=70', {
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    await node('p2').click();
    await page.locator('.actors button', { hasText: 'processor' }).click();
    await button('Play').click();
    await until(async () => !(await text('.position')).startsWith('Step 70 '));
    const shown = await button('Copy link').evaluate(async (copy) => {
      const position = document.querySelector('.position').textContent;
      copy.click();
      return position;
    });
    await button('Copied').waitFor();
    expect(await page.locator('[data-mode=playing]').count()).toBe(1);
    await go(await page.evaluate(() => navigator.clipboard.readText()));
    expect(await text('.position')).toBe(shown);
    expect(await selected()).toBe('p2');
    expect(await text('.actors [aria-pressed=true] b')).toBe('processor');
  });

  it('pauses and points to the address bar when the browser forbids copying', async () => {
    const { page, button, text } = await visit('?at=70', { permissions: [] });
    await button('Play').click();
    await until(async () => !(await text('.position')).startsWith('Step 70 '));
    await button('Copy link').click();
    expect(await text('[role=alert]')).toContain('The link is in the address bar');
    expect(await text('.position')).toContain(`Step ${new URL(page.url()).searchParams.get('at')} `);
  });

  it('says that a processor has crashed, and that the simulator healed the partition', async () => {
    const { text, texts, press } = await visit('?participants=2&do=70.cut.r0_71.cut.r1&at=72');
    expect(await texts('.leaf.active > text')).toEqual(['leading']);
    await press('Crash');
    expect(await text('.condition')).toContain('crashed');
    expect(await texts('.actors li, .leaf.active, .notes li')).toEqual(['leadership stopped', 'processor stopped']);
    await press('Run to the end');
    expect(await text('.notes')).toContain('At 30.000 s the simulator healed the partition');
  });

  describe('the chart', () => {
    const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

    async function openChart(options = { viewport: { width: 1400, height: 1000 } }) {
      const view = await visit('?at=70', options);
      const chart = view.page.locator('.chart');
      await chart.scrollIntoViewIfNeeded();
      const { x, y, width, height } = await chart.boundingBox();
      const transform = () =>
        view.page.$eval('.chart svg > g', (group) => {
          const { a, e, f } = group.getCTM();
          return { scale: a, x: e, y: f };
        });
      const isInView = (selector) =>
        view.page.$$eval(`.chart ${selector}`, (all) => {
          const frame = document.querySelector('.chart').getBoundingClientRect();
          const boxes = all.map((one) => one.getBoundingClientRect());
          return (
            boxes.length > 0 &&
            boxes.every(
              ({ left, right, top, bottom }) =>
                left >= frame.left &&
                right <= frame.right &&
                top >= frame.top &&
                bottom <= Math.min(frame.bottom, innerHeight),
            )
          );
        });
      /** Does something, and waits until the chart has moved or been scaled as expected. */
      async function expectChange(action, field, expected) {
        const before = await transform();
        await action();
        await expect
          .poll(async () => (await transform())[field], { timeout: 20_000 })
          .toSatisfy((value) => expected(value, before[field]));
      }
      return { ...view, chart, middle: { x: x + width / 2, y: y + height / 2 }, transform, isInView, expectChange };
    }

    const grows = (after, before) => after > before;
    const shrinks = (after, before) => after < before;
    const movesBy = (distance) => (after, before) => Math.abs(after - before - distance) < 1;

    it('is zoomed and panned with a mouse, whose wheel alone scrolls the page', async () => {
      const { page, button, middle, transform, isInView, expectChange } = await openChart();
      const { mouse, keyboard } = page;
      await button('Whole chart').click();
      expect(await isInView('.box')).toBe(true);
      for (let times = 0; times < 3; times++) await expectChange(() => button('Zoom in').click(), 'scale', grows);
      expect(await isInView('.leaf.active')).toBe(true);
      await mouse.move(middle.x, middle.y);
      await mouse.down();
      await expectChange(() => mouse.move(middle.x + 80, middle.y), 'x', movesBy(80));
      await mouse.up();
      await keyboard.down('Control');
      await expectChange(() => mouse.wheel(0, 100), 'scale', shrinks);
      await keyboard.up('Control');
      const before = await transform();
      await mouse.wheel(0, 100);
      await until(() => page.evaluate(() => scrollY > 0));
      expect(await transform()).toEqual(before);
    });

    it('is zoomed and panned with keys', async () => {
      const { page, chart, expectChange } = await openChart();
      const key = (name) => () => page.keyboard.press(name);
      await chart.focus();
      await expectChange(key('+'), 'scale', grows);
      await expectChange(key('ArrowLeft'), 'x', movesBy(60));
      await expectChange(key('ArrowRight'), 'x', movesBy(-60));
      await expectChange(key('ArrowUp'), 'y', movesBy(60));
      await expectChange(key('ArrowDown'), 'y', movesBy(-60));
      await expectChange(key('-'), 'scale', shrinks);
    });

    it('is zoomed and panned with fingers', async () => {
      const { page, middle, expectChange } = await openChart(PHONE);
      const devtools = await page.context().newCDPSession(page);
      const touch = (type, offsets) =>
        devtools.send('Input.dispatchTouchEvent', {
          type,
          touchPoints: offsets.map((offset, id) => ({ id, x: middle.x + offset, y: middle.y })),
        });
      const gesture = (from, to) => async () => {
        await touch('touchStart', from);
        await touch('touchMove', to);
        await touch('touchEnd', []);
      };
      await expectChange(gesture([-30, 30], [-60, 60]), 'scale', (after, before) => after > 1.9 * before);
      await expectChange(gesture([0], [80]), 'x', movesBy(80));
      expect(await page.evaluate(() => visualViewport.scale)).toBe(1);
    });

    it('follows a tap on a phone, and leaves the processor and its buttons in reach', async () => {
      const { page, node, texts, isInView } = await openChart(PHONE);
      await page.evaluate(() => scrollTo(0, 0));
      expect(await isInView('.leaf.active')).toBe(false);
      await node('p1').tap();
      await until(() => isInView('.leaf.active'));
      expect(await texts('.leaf.active > text')).toEqual(['follower']);
      const covered = await page.$$eval(
        '.node input, .faults button',
        (all) =>
          all.filter((one) => {
            const { x, y, width, height } = one.getBoundingClientRect();
            return document.elementFromPoint(x + width / 2, y + height / 2) !== one;
          }).length,
      );
      expect(covered).toBe(0);
      const scrollsSideways = await page.$$eval('html, nav, .controls', (all) =>
        all.some((one) => one.scrollWidth > one.clientWidth),
      );
      expect(scrollsSideways).toBe(false);
    });
  });

  describe('guided cases', () => {
    async function follow(name) {
      const view = await visit(`?case=${name}`);
      await view.page.getByLabel('Speed').selectOption('16');
      return { ...view, next: () => view.press('Next'), says: () => view.text('.guide p') };
    }

    it('keeps the selection when an intervention ends the guide', async () => {
      const { node, next, press, selected, nodes } = await follow('naive-sifter');
      await next();
      const other = (await selected()) === 'p8' ? 'p7' : 'p8';
      await node(other).click();
      await press('Crash');
      expect(await selected()).toBe(other);
      expect(await nodes(/crashed/)).toEqual([expect.stringContaining(other)]);
    });

    it('selects the processor and the machine that it speaks of, at every stop', async () => {
      const { page, node, press, selected, text } = await visit('?at=70');
      await page.getByLabel('Speed').selectOption('16');
      for (const name of ['A paused leader is fenced off', 'Next', 'Back']) {
        await node('p1').click();
        await page.locator('.actors button', { hasText: 'processor' }).click();
        await press(name);
        expect([await selected(), await text('.actors [aria-pressed=true] b')]).toEqual(['p0', 'leadership']);
      }
    });

    it('dims its text between stops, and opens a link to any step', async () => {
      const { page, press, next, rest, text, node, selected } = await follow('paused-leader');
      const isDimmed = () => page.$eval('.guide p', (one) => getComputedStyle(one).opacity < 1);
      expect(await isDimmed()).toBe(false);
      await press('Step');
      expect(await isDimmed()).toBe(true);
      await next();
      expect(await isDimmed()).toBe(false);
      await node('r1').click();
      await page.reload().then(rest);
      expect(await selected()).toBe('r1');
      await press('Rewind');
      await page.reload().then(rest);
      expect([await text('.position'), await isDimmed()]).toEqual(['Step 0 · 0 ms', true]);
    });

    it('shows the naive sifter losing nobody', async () => {
      const { nodes, next, says, texts, headline } = await follow('naive-sifter');
      const [highs, lows] = [(await nodes(/high/)).length, (await nodes(/low/)).length];
      expect(Math.min(highs, lows)).toBeGreaterThan(0);
      expect(await says()).toContain(`${highs} flipped high (H) and ${lows} low (L)`);
      await next();
      expect(await nodes(/survived, flipped low/)).toHaveLength(lows);
      expect(await nodes(/announcing, flipped high/)).toHaveLength(highs);
      expect((await texts('.flights li'))[0]).toMatch(/propagate pill.*low: \[\].*held/);
      await next();
      expect(await headline()).toBe('12 of 12 survived');
      expect(await says()).toContain('12 of 12 are left');
    });

    it('shows the pill killing every low after the first high', async () => {
      const { nodes, next, says, headline } = await follow('poison-pill');
      expect(await nodes(/committing$/)).toHaveLength(12);
      await next();
      const [high] = await nodes(/announcing, flipped high/);
      expect(await says()).toContain(`${high.split(',')[0]} has flipped high`);
      await next();
      const [victim] = await nodes(/died, flipped low/);
      expect(await says()).toContain(`${victim.split(',')[0]} flipped low`);
      expect(await nodes(/announcing, flipped high/)).toContain(high);
      await next();
      const fates = (await nodes(/flipped/)).map((one) => (/high/.test(one) ? 'H' : /died/.test(one) ? 'x' : 'l'));
      const left = (await nodes(/survived/)).length;
      expect(fates.join('')).toMatch(/^l*H[Hx]+$/);
      expect(left).toBeLessThanOrEqual(6);
      expect(await headline()).toBe(`${left} of 12 survived`);
    });

    it('shows a singleton on its next host, and shards on a new one', async () => {
      const { go, next, nodes, texts, text, headline } = await follow('moving-singleton');
      await next();
      expect(await texts('.shards .out span')).toEqual(['count = 6 (+4)']);
      await next();
      expect(await texts('.leaf.active > text')).toEqual(['takingOver']);
      await next();
      expect(await headline()).toMatch(/^p[12] hosts “visits”, whose count is 10$/);
      expect(await text('.actors [aria-pressed=true]')).toBe('counter visits collecting, count 10');
      await go(`?case=spreading-shards&at=${buildGuide('spreading-shards').stops.at(-1).at}`);
      expect(await nodes(/2 shards/)).toHaveLength(4);
      expect(await texts('.hosts > div:nth-child(4) li')).toHaveLength(2);
    });

    it('shows a paused leader being fenced off', async () => {
      const { page, nodes, next, says, texts, headline } = await follow('paused-leader');
      expect(await headline()).toBe('p0 leads “scheduler” with token 1');
      await next();
      expect(await headline()).toMatch(/^p[12] leads “scheduler” with token 2$/);
      expect(await nodes(/^p0/)).toEqual(['p0, frozen']);
      expect(await texts('.leaf.active > text')).toEqual(['leading']);
      await next();
      expect(await says()).toContain('with token 1, and 3 of 3 replicas decline it');
      expect((await texts('.flights li')).filter((one) => /→ p0.*declined/.test(one))).toHaveLength(3);
      await next();
      expect(await nodes(/^p0/)).toEqual(['p0, follower']);
      const [first, second] = await page.$$eval('.lease', (all) => all.map(({ dataset }) => ({ ...dataset })));
      expect(Number(first.until)).toBeLessThan(Number(second.from));
    });
  });
});
