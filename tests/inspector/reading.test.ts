import { closeSync, existsSync, openSync, readdirSync, readFileSync, statSync, truncateSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { openSession } from '../../inspector/open';
import { imageFor } from '../support/images';
import { scratchFolder } from '../support/scratch';
import { inspectOnce, lineOf, shopCommand, startInspector, startShop, textsOf, TWO_CHOICES } from './support';

/** Some systems hand core files to a program, or put them elsewhere. */
const writesCoreFiles = /^[^|/]/.test(readFileSync('/proc/sys/kernel/core_pattern', 'utf8'));
const plus = (address, offset) => `0x${(Number(address) + offset).toString(16)}`;

async function checkThreads({ ask }) {
  const threads = await ask('threads');
  const [main, ann, bob] = ['main', 'ann', 'bob\x1b[2J'].map((name) => threads.find((each) => each.name === name));
  expect([main.state, ann.state, bob.state]).toEqual(['runnable', 'parked', 'blocked']);

  const stacks = await ask('stacks');
  expect(stacks.map(({ problem }) => problem)).toEqual(threads.map(() => null));
  const frames = stacks.find(({ thread }) => thread.id === main.id).frames.items;
  expect(frames.filter(({ file }) => file === 'Shop.java').map(({ name }) => name)).toEqual([
    'Shop.awaitInput',
    'Shop.deadlock',
    'Shop.main',
  ]);
  expect(frames).toContainEqual(expect.objectContaining({ line: lineOf('read'), tier: 'baseline', isVm: false }));
  expect(frames).toContainEqual(expect.objectContaining({ file: 'vm/runtime/calls.ts', isInlined: true, isVm: true }));

  const frame = await ask(`frame ${frames.find(({ name }) => name === 'Shop.deadlock').index} main`);
  expect(textsOf(frame.variables)).toMatchObject({ door: 'Shop$Item', ann: 'java.lang.Thread' });
  const door = frame.variables.find(({ name }) => name === 'door');
  expect(await ask(`whatis ${door.location}`)).toMatchObject({
    kind: 'stack',
    text: expect.stringContaining('Shop.deadlock'),
  });
  expect(textsOf((await ask('object door')).header).lock).toBe(`held by thread ${ann.id}`);
  expect((await ask('why-alive door')).root).toMatch(/^frame \d+ of thread/);
  expect((await ask('registers')).find(({ name }) => name === 'rip').meaning).toMatch(/^lib(c|pthread)/);

  const { locks, deadlocks } = await ask('locks');
  expect(locks).toContainEqual({ object: door.value, owner: ann, blocked: [bob], waiting: [] });
  expect(locks).toContainEqual(expect.objectContaining({ owner: bob, blocked: [ann] }));
  expect(deadlocks).toEqual([[ann, bob]]);
}

async function checkObjects({ ask }) {
  const statics = textsOf((await ask('statics Shop')).fields.items);
  expect(statics).toMatchObject({ takings: `${1n << 60n}`, special: 'null', closed: 'false' });
  expect(JSON.parse(statics.sign)).toBe('Open \x1b[31m\x9b\u202e\u20ac');

  const item = await ask('object Shop.stock.elementData[42]');
  expect(textsOf(item.fields.items)).toEqual({ name: '"item 42"', price: '42', next: 'null' });
  expect(await ask(`whatis ${item.address}`)).toMatchObject({ kind: 'object', text: 'Shop$Item' });
  const price = item.fields.items[1].location;
  expect(await ask(`whatis ${price}`)).toMatchObject({
    kind: 'field',
    object: item.address,
    text: expect.stringMatching(/^price/),
  });
  expect(Number(BigInt.asUintN(32, BigInt((await ask(`memory ${price} 1`))[0].value)))).toBe(42);
  expect(await ask('whatis 0x10')).toMatchObject({ kind: 'unmapped' });

  const path = await ask(`why-alive ${item.address}`);
  expect(path.root).toBe('a static field of Shop');
  expect(path.steps.map(({ through }) => through)).toEqual([null, 'stock', 'elementData', '[42]']);

  const { rows, badReferences } = await ask('histogram');
  expect(badReferences).toBe(0);
  expect(rows.items).toContainEqual({ className: 'Shop$Item', count: 251, bytes: 251 * item.size });
  const pages = [await ask('instances Shop$Item'), await ask('more'), await ask('more')];
  expect(pages.map(({ items }) => items.length)).toEqual([100, 100, 51]);
  expect(new Set(pages.flatMap(({ items }) => items.map(({ address }) => address))).size).toBe(251);

  const space = (await ask('regions')).find(({ name }) => name === item.region);
  expect(space).toMatchObject({ kind: 'heap' });
  expect((await ask(`whatis ${plus(space.start, space.used + 64)}`)).kind).toMatch(/free|forwarded/);
}

async function checkCode({ ask }) {
  const [main] = await ask('bytecode Shop.main');
  expect(main.bytecodes).toContainEqual(expect.objectContaining({ profile: 'taken 1, not taken 250' }));
  const [{ source, versions }] = await ask('code Shop.awaitInput');
  expect(source.lines[lineOf('read') - source.firstLine]).toContain('System.in.read()');
  const calls = versions[0].instructions.items.filter(({ text }) => text.startsWith('call'));
  expect(calls).toContainEqual(expect.objectContaining({ line: lineOf('read'), referenceMap: [] }));
  expect(await ask(`whatis ${calls[0].address}`)).toMatchObject({
    kind: 'code',
    text: expect.stringContaining('Shop.awaitInput'),
  });
  expect((await ask('log')).map(({ action }) => action)).toContain('link');
}

async function checkEverything(inspector) {
  for (const check of [checkThreads, checkObjects, checkCode]) await check(inspector);
}

describe.each(TWO_CHOICES)('$layout $reference $heap $monitor', (choice) => {
  let home;
  beforeAll(async () => void (home = await imageFor(choice)));

  test('a deadlocked process is read, and then runs on', async () => {
    const shop = await startShop(shopCommand(home, 'deadlock'));
    const inspector = startInspector(shop.pid);
    expect(await inspector.ask('status')).toMatchObject({
      kind: 'process',
      schemes: { heap: choice.heap },
      warnings: [],
    });
    await checkEverything(inspector);
    expect(await inspector.ask('detach')).toMatchObject({ reason: 'detached' });
    expect(await shop.finish()).toEqual({ line: 'closed', status: 0 });
  });

  test.runIf(writesCoreFiles)('a core file is read, and in part when it is truncated', async () => {
    const folder = scratchFolder();
    const shop = await startShop(shopCommand(home, 'deadlock'), folder);
    shop.child.kill('SIGXCPU');
    await shop.exit;
    const core = join(folder, readdirSync(folder)[0]);
    const inspector = startInspector(core);
    await checkEverything(inspector);
    expect((await inspector.attempt('continue')).error).toMatch(/Only a process/);

    truncateSync(core, Math.floor(statSync(core).size * 0.7));
    const partial = inspectOnce([core], 'stacks');
    expect(partial.stderr).toBe('ouro: The file is truncated, so some memory is missing.\n');
    expect(partial.stdout).toContain('cannot be read');
    truncateSync(core, 2000);
    expect(inspectOnce([core], 'stacks')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^ouro: .*truncated.*\n$/),
    });
  });

  test('an image is read', async () => {
    const { ask } = startInspector(home);
    expect(await ask('threads')).toEqual([]);
    expect(await ask('stacks')).toEqual([]);
    expect(await ask('locks')).toEqual({ locks: [], deadlocks: [] });
    expect(await ask('log')).toEqual([]);
    expect(await ask('histogram')).toMatchObject({ count: 0, badReferences: 0 });
    expect((await ask('instances VmThread')).total).toBe(0);
    expect((await ask('regions')).map(({ name }) => name)).toEqual(['image code', 'image objects']);
    expect(textsOf((await ask('statics vm.runtime.thread-list')).fields.items)).toHaveProperty('firstThread');
    const thread = await ask('object thread-list.attachingThread');
    expect(textsOf(thread.fields.items)).toMatchObject({ id: '2', name: '"attaching"' });
    expect((await ask(`why-alive ${thread.address}`)).steps.at(-1).object.address).toBe(thread.address);
    expect(await ask(`memory ${thread.address} 3`)).toHaveLength(3);
    expect((await ask('bytecode java.lang.Object.<init>'))[0].bytecodes.map(({ text }) => text)).toEqual(['return']);
    const [{ source, versions }] = await ask('code roots.visitRoots');
    expect(existsSync(source.file)).toBe(true);
    expect(versions[0].instructions.items[0].text).toBe('push rbp');
    expect(await ask(`whatis ${versions[0].start}`)).toMatchObject({ text: 'roots.visitRoots (optimised)' });
  });
});

test('every reading command prints text, in which nothing from the target controls the terminal', async () => {
  const shop = await startShop(shopCommand(await imageFor(), 'deadlock'));
  const commands = ['help', 'status', 'threads', 'stacks', 'frame', 'registers', 'locks', 'statics Shop', 'histogram'];
  commands.push('object Shop.sign', 'instances Shop$Item', 'why-alive Shop.stock', 'whatis $rsp', 'memory $rsp');
  commands.push('regions', 'code Shop.deadlock', 'bytecode Shop.main', 'log');
  const { stdout, stderr, status } = inspectOnce([shop.pid], ...commands);
  expect({ stderr, status }).toEqual({ stderr: '', status: 0 });
  expect(stdout).toContain(`Shop.awaitInput(Shop.java:${lineOf('read')}) [baseline]`);
  expect(stdout).toMatch(/Deadlock: thread \d+ "ann" waits for thread \d+ "bob\\u001b\[2J"/);
  expect(stdout.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Bidi_Control}]/u);
});

test('a corrupt heap gives a partial view', async () => {
  const shop = await startShop(shopCommand(await imageFor(), '1000'));
  const before = startInspector(shop.pid);
  const { address, size } = await before.ask('object Shop.special.next.next');
  await before.ask('detach');
  const memory = openSync(`/proc/${shop.pid}/mem`, 'r+');
  writeSync(memory, Buffer.alloc(size, 0xa5), 0, size, Number(address));
  closeSync(memory);

  const { ask, attempt } = startInspector(shop.pid);
  expect(textsOf((await ask('object Shop.special.next')).fields.items).next).toBe(`${address} (not an object)`);
  expect((await attempt(`object ${address}`)).error).toMatch(/^There is no object at/);
  expect((await ask('histogram')).badReferences).toBe(1);
  expect((await ask('instances Shop$Item')).total).toBe(252);
});

test('a long trace reports its progress, and can be given up', async () => {
  const shop = await startShop(shopCommand(await imageFor(), '300000'));
  const session = await openSession({ pid: shop.child.pid });
  try {
    await expect(session.histogram({}, () => false)).rejects.toThrow('Interrupted');
    const reports = [];
    const { rows } = await session.histogram({ limit: 3 }, (objects) => void reports.push(objects));
    expect(rows.items).toContainEqual(expect.objectContaining({ className: 'Shop$Item', count: 300_250 }));
    expect(reports.slice(0, 3)).toEqual([100_000, 200_000, 300_000]);
  } finally {
    session.detach();
  }
});
