// Serves the inspector's page. Whoever can use it can read and stop the target, so it listens on loopback only, every
// path starts with a random token, and requests that name another host or come from another site are refused.

import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename } from 'node:path';
import { InspectorError, messageOf } from '../inspector-error';
import type { Session } from '../model/session';
import { buildAssets, type Asset } from './assets';
import { DUMP_SIGNATURE, parseDump } from './dump-format';
import type { Reply } from './protocol';
import { answerFromDump, answerFromSession, type Answerer } from './requests';

const LOOPBACK = '127.0.0.1';
const TOKEN_BYTES = 16;
const LARGEST_REQUEST = 64 * 1024;
const API_PREFIX = 'api/';

const HEADERS = {
  // With Trusted Types required and no policy allowed, the browser refuses to parse any string as HTML.
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; base-uri 'none'; " +
    "form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'",
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

export interface ServerOptions {
  /** By default, any that is free. */
  readonly port?: number;
}

export interface InspectorServer {
  /** With the token. */
  readonly url: string;
  /** Leaves the session open. */
  close(): Promise<void>;
}

export function serveInspector(session: Session, options: ServerOptions = {}): Promise<InspectorServer> {
  return serve(answerFromSession(session), options);
}

/** Serves a file that -XX:DumpCompilation wrote. */
export async function serveDump(path: string, options: ServerOptions = {}): Promise<InspectorServer> {
  const text = readFileSync(path, 'utf8');
  // A file that the page could not read is refused here, where the message reaches the terminal.
  parseDump(path, text);
  return serve(answerFromDump(basename(path), text), options);
}

export function isDumpFile(path: string): boolean {
  if (statSync(path, { throwIfNoEntry: false })?.isFile() !== true) return false;
  const start = Buffer.alloc(DUMP_SIGNATURE.length);
  const file = openSync(path, 'r');
  try {
    readSync(file, start);
  } finally {
    closeSync(file);
  }
  return start.toString() === DUMP_SIGNATURE;
}

async function serve(answer: Answerer, { port = 0 }: ServerOptions): Promise<InspectorServer> {
  const site = new Site(await buildAssets(), answer);
  const server = createServer((request, response) => {
    site.respond(request, response).catch(() => response.destroy());
  });
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    throw new InspectorError(`Cannot listen on port ${port}: ${messageOf(error)}`);
  }
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}${site.root}`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}

class Site {
  readonly root = `/${randomBytes(TOKEN_BYTES).toString('hex')}/`;

  constructor(
    private readonly assets: Map<string, Asset>,
    private readonly answer: Answerer,
  ) {}

  async respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const refusal = this.refusalOf(request);
    if (refusal !== null) return sendText(response, 403, refusal);
    const path = request.url!.slice(this.root.length).split('?')[0];
    const asset = this.assets.get(path);
    if (request.method === 'GET' && asset !== undefined)
      return void start(response, 200, asset.type).end(asset.content);
    if (request.method !== 'POST' || !path.startsWith(API_PREFIX))
      return sendText(response, 404, 'There is nothing here.');
    const parameters = await readParameters(request);
    if (parameters === null) return sendText(response, 400, 'The body must be a short JSON array.');
    await this.call(path.slice(API_PREFIX.length), parameters, start(response, 200, 'application/x-ndjson'));
  }

  /** The check of Host stops a site that points its own name at loopback. That of Origin stops any other site. */
  private refusalOf(request: IncomingMessage): string | null {
    const { host, origin } = request.headers;
    const port = request.socket.localPort;
    if (host !== `${LOOPBACK}:${port}` && host !== `localhost:${port}`) return 'The request names another host.';
    const needsOrigin = origin !== undefined || request.method !== 'GET';
    if (needsOrigin && origin !== `http://${host}`) return 'The request does not come from the inspector.';
    const offered = Buffer.from((request.url ?? '').slice(0, this.root.length));
    const hasToken = offered.length === this.root.length && timingSafeEqual(offered, Buffer.from(this.root));
    return hasToken ? null : 'Open the whole address that `ouro inspect --web` printed, with its token.';
  }

  private async call(name: string, parameters: unknown[], response: ServerResponse): Promise<void> {
    const send = (reply: Reply): void => void response.write(`${JSON.stringify(reply)}\n`);
    const progress = (objects: number): boolean => {
      if (!response.destroyed) send({ progress: objects });
      return !response.destroyed;
    };
    try {
      send({ result: (await this.answer(name, parameters, progress)) ?? null });
    } catch (error) {
      send({ error: messageOf(error) });
    }
    response.end();
  }
}

async function readParameters(request: IncomingMessage): Promise<unknown[] | null> {
  let body = '';
  for await (const chunk of request.setEncoding('utf8')) if (body.length <= LARGEST_REQUEST) body += chunk;
  try {
    const parsed: unknown = JSON.parse(body);
    // JSON has turned each argument that was left out into null.
    return Array.isArray(parsed) && body.length <= LARGEST_REQUEST ? parsed.map((value) => value ?? undefined) : null;
  } catch {
    return null;
  }
}

function start(response: ServerResponse, status: number, type: string): ServerResponse {
  return response.writeHead(status, { ...HEADERS, 'Content-Type': `${type}; charset=utf-8` });
}

function sendText(response: ServerResponse, status: number, text: string): void {
  start(response, status, 'text/plain').end(`${text}\n`);
}
