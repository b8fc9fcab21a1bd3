import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, expect, test, vi } from 'vitest';
import { serveInspector } from '../../../inspector/web/server';

const session = {
  threads: vi.fn(() => [{ id: 1 }]),
  kill: vi.fn(),
  gaveUp: false,
  async histogram(range, progress) {
    for (let objects = 1; progress(objects); objects++) await sleep(5);
    this.gaveUp = true;
  },
};
const server = await serveInspector(session);
const { origin, port, pathname: root } = new URL(server.url);
afterAll(() => server.close());

/** Always connects to the server under test, whatever the headers say. */
function send(path, headers, body) {
  const options = { host: '127.0.0.1', port, path, headers, method: body === undefined ? 'GET' : 'POST' };
  return new Promise((resolve, reject) => request(options, resolve).on('error', reject).end(body));
}

async function statusOf(path, headers, body) {
  return (await send(path, headers, body)).resume().statusCode;
}

test('it listens on loopback only', () => {
  const hexPort = Number(port).toString(16).toUpperCase().padStart(4, '0');
  const listening = readFileSync('/proc/net/tcp', 'utf8').matchAll(new RegExp(`(\\w+):${hexPort} 0+:0000 0A`, 'g'));
  expect([...listening].map(([, address]) => address)).toEqual(['0100007F']);
});

test('it answers its own page', async () => {
  const page = (await send(root, {})).resume();
  expect(page.headers['content-security-policy']).toContain("require-trusted-types-for 'script'");
  expect(await statusOf(`${root}main.js`, { host: `localhost:${port}` })).toBe(200);
  expect(await text(await send(`${root}api/threads`, { origin }, '[]'))).toBe('{"result":[{"id":1}]}\n');
});

test.each([
  ['no token', '/', { origin }],
  ['a wrong token', `/${'0'.repeat(32)}/`, { origin }],
  ['another host', root, { host: `other.test:${port}`, origin: `http://other.test:${port}` }],
  ['another origin', root, { origin: 'http://other.test' }],
  ['an opaque origin', root, { origin: 'null' }],
])('it refuses %s', async (_, path, headers) => {
  session.threads.mockClear();
  expect(await statusOf(path, headers)).toBe(403);
  expect(await statusOf(`${path}api/threads`, headers, '[]')).toBe(403);
  expect(session.threads).not.toHaveBeenCalled();
});

test('a request needs an origin, an array of arguments, and a name that the protocol has', async () => {
  expect(await statusOf(`${root}api/threads`, {}, '[]')).toBe(403);
  expect(await statusOf(`${root}api/threads`, {})).toBe(404);
  expect(await statusOf(`${root}api/threads`, { origin }, '{')).toBe(400);
  expect(await statusOf(`${root}api/threads`, { origin }, `["${'x'.repeat(100_000)}"]`)).toBe(400);
  for (const name of ['kill', 'constructor']) {
    expect(await text(await send(`${root}api/${name}`, { origin }, '[]'))).toContain(`There is no request ${name}`);
  }
  expect(session.kill).not.toHaveBeenCalled();
});

test('a search reports its progress, and gives up when the page leaves', async () => {
  const response = await send(`${root}api/histogram`, { origin }, '[]');
  for await (const chunk of response) {
    expect(String(chunk)).toContain('{"progress":1}');
    break;
  }
  await expect.poll(() => session.gaveUp, { timeout: 10_000 }).toBe(true);
});

test('a port that is taken gives a message', async () => {
  await expect(serveInspector(session, { port: Number(port) })).rejects.toThrow(`Cannot listen on port ${port}`);
});
