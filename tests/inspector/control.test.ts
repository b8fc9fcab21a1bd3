import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { imageFor } from '../support/images';
import { lineOf, shopCommand, startInspector, startShop, textsOf, TWO_CHOICES } from './support';

const at = (name, comment) => ({ frame: { name, line: lineOf(comment) } });

describe.each(TWO_CHOICES)('$layout $reference $heap $monitor', (choice) => {
  let home;
  beforeAll(async () => void (home = await imageFor(choice)));

  test('breakpoints, steps, and a watchpoint that follows its object', async () => {
    const inspector = startInspector(...shopCommand(home, 'sell'));
    const { ask } = inspector;
    expect(await ask('break Shop.sell')).toMatchObject({ id: 1, addresses: [] });
    expect(await ask('continue')).toMatchObject({ reason: 'breakpoint', breakpoint: 1, ...at('Shop.sell', 'first') });
    expect(await ask('next')).toMatchObject({ reason: 'step', ...at('Shop.sell', 'call') });
    expect(await ask('step')).toMatchObject(at('Shop$Till.add', 'add'));
    expect(await ask('next')).toMatchObject(at('Shop$Till.add', 'return'));
    expect(textsOf((await ask('frame')).variables)).toEqual({ total: '100', item: 'Shop$Item', sum: '107' });
    expect(await ask('finish')).toMatchObject(at('Shop.sell', 'call'));

    await ask(`break Shop.java:${lineOf('supplier')}`);
    expect(await ask('continue')).toMatchObject(at('Shop.sell', 'supplier'));
    expect(await ask('step')).toMatchObject(at('Shop.lambda$sell$0', 'lambda'));
    await ask('break Shop$Till.refuse');
    expect(await ask('continue')).toMatchObject(at('Shop$Till.refuse', 'throw'));
    expect(await ask('next')).toMatchObject(at('Shop.sell', 'catch'));

    const [{ versions }] = await ask('code Shop.sell');
    let { instructions } = versions[0];
    const isWanted = ({ line }) => line === lineOf('before');
    while (!instructions.items.some(isWanted)) ({ instructions } = (await ask('more'))[0].versions[0]);
    await ask(`break ${instructions.items.find(isWanted).address}`);
    expect(await ask('continue')).toMatchObject(at('Shop.sell', 'before'));

    const { address } = await ask('object Shop.special');
    await ask(`watch ${address}.price`);
    expect(await ask('continue')).toMatchObject({ reason: 'watchpoint', text: expect.stringContaining('1 -> 2') });
    expect((await ask('continue')).text).toContain('2 -> 122');
    expect((await ask('object Shop.special')).address).not.toBe(address);
    expect((await ask('breakpoints')).map(({ hits }) => hits)).toEqual([1, 1, 1, 1, 2]);
    expect(await ask('delete 5')).toHaveLength(4);
    expect((await ask('continue')).text).toBe('The process exited with status 0');
    await inspector.exit;
    await expect.poll(() => inspector.errors).toBe('total 122\nclosed\n');
  });

  test('in the middle of a collection, an object is seen to be forwarded', async () => {
    const { ask } = startInspector(...shopCommand(home, '1000000', '-Xmx128m', '-Xint'));
    await ask('break Shop.main');
    await ask('continue');
    await ask('delete 1');
    await ask('break collection');
    const { thread, frame } = await ask('continue');
    expect(frame).toMatchObject({ name: 'roots.visitRoots', file: 'vm/runtime/roots.ts' });
    const [{ frames }] = await ask(`stacks ${thread}`);
    await ask(`frame ${frames.items.find(({ name }) => name === 'Shop.main').index}`);
    const original = await ask('object arguments');
    expect(original.forwardedTo).toBeNull();

    await ask('frame 0');
    await ask('finish');
    const { forwardedTo, fields } = await ask(`object ${original.address}`);
    expect(fields.items[0].value.text).toBe('"1000000"');
    expect(await ask(`whatis ${original.address}`)).toMatchObject({ kind: 'forwarded' });
    expect(await ask(`object ${forwardedTo}`)).toMatchObject({ text: 'java.lang.String[1]', forwardedTo: null });

    const [{ bytecodes }] = await ask('bytecode collection-log.CollectionLog.end');
    const { line } = bytecodes.find(({ text }) => text.endsWith('logEvent'));
    await ask(`break collection-log.ts:${line}`);
    expect((await ask('continue')).reason).toBe('breakpoint');
    expect((await ask('kill')).reason).toBe('exited');
  });
});

test('a breakpoint in an inlined method is hit by two threads, and they run on unharmed', async () => {
  const shop = await startShop(shopCommand(await imageFor(), 'busy'));
  const { ask } = startInspector(shop.pid);
  const [{ versions }] = await ask('code Shop.sum');
  expect(versions.find(({ isCurrent }) => isCurrent).tier).toBe('optimised');
  await ask('break Shop$Till.add');
  for (let hit = 0; hit < 20; hit++) expect((await ask('continue')).frame.name).toBe('Shop$Till.add');
  await ask('watch Shop.rounds');
  await ask('delete 1');
  for (let hit = 0; hit < 5; hit++) expect((await ask('continue')).reason).toBe('watchpoint');
  await ask('break Shop.sum');
  await ask('quit');
  expect(await shop.finish()).toEqual({ line: 'closed', status: 0 });
});

test('a breakpoint is hit in a method that a running loop has inlined', async () => {
  const shop = await startShop(shopCommand(await imageFor(), 'spinning'));
  const { ask } = startInspector(shop.pid);
  await ask('break Shop.stir');
  for (let hit = 0; hit < 3; hit++) expect((await ask('continue')).frame.name).toBe('Shop.stir');
  await ask('quit');
  expect(await shop.finish()).toEqual({ line: 'closed', status: 0 });
});

test('compilation and deoptimisation are events', async () => {
  const { ask } = startInspector(...shopCommand(await imageFor(), 'busy'));
  await ask('break compilation');
  expect((await ask('continue')).text).toMatch(/^Breakpoint 1, compilation of \S+$/);
  await ask('delete 1');
  await ask('break deoptimisation');
  expect((await ask('continue')).frame.name).toBe('stub-code.leaveOptimisedCode');
  await ask('kill');
});

test('Ctrl-C stops a running process, and a terminated inspector takes its traps away', async () => {
  const shop = await startShop(shopCommand(await imageFor(), 'busy'));
  const { ask, attempt, child, exit } = startInspector(shop.pid);
  await ask('break Shop.sell');
  let stop = null;
  void ask('continue').then((answer) => (stop = answer));
  const isRunning = () => !/^State:\s+t/m.test(readFileSync(`/proc/${shop.pid}/status`, 'utf8'));
  await expect.poll(isRunning, { timeout: 30_000 }).toBe(true);
  child.kill('SIGINT');
  await expect.poll(() => stop?.reason, { timeout: 30_000 }).toBe('interrupted');

  await ask('break java.lang.Thread.join');
  await ask('watch Shop.closed');
  attempt('continue').catch(() => {});
  await expect.poll(isRunning, { timeout: 30_000 }).toBe(true);
  child.kill('SIGTERM');
  await exit;
  expect(await shop.finish()).toEqual({ line: 'closed', status: 0 });
});

test('a crash stops the process before the VM hears of it', async () => {
  const shop = await startShop(shopCommand(await imageFor(), '0'));
  const { ask } = startInspector(shop.pid);
  await ask('status');
  shop.child.kill('SIGABRT');
  expect(await ask('continue')).toMatchObject({ reason: 'signal', text: 'Got SIGABRT' });
  expect(await ask('stacks main')).toMatchObject([{ problem: null }]);
  await ask('kill');
  expect(await shop.exit).toEqual([null, 'SIGKILL']);
});
