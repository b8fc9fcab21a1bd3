// Requests to the server.

import type { Api, Reply } from '../protocol';

type Result<Name extends keyof Api> = Awaited<ReturnType<Api[Name]>>;

export interface Watcher {
  /** Aborting makes the server give up too. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (objects: number) => void;
}

export function ask<Name extends keyof Api>(name: Name, ...parameters: Parameters<Api[Name]>): Promise<Result<Name>> {
  return askWatching({}, name, ...parameters);
}

export async function askWatching<Name extends keyof Api>(
  watcher: Watcher,
  name: Name,
  ...parameters: Parameters<Api[Name]>
): Promise<Result<Name>> {
  for await (const reply of repliesTo(name, parameters, watcher.signal)) {
    if ('error' in reply) throw new Error(reply.error);
    if ('result' in reply) return reply.result as Result<Name>;
    watcher.onProgress?.(reply.progress);
  }
  throw new Error('The inspector did not answer.');
}

async function* repliesTo(name: string, parameters: unknown[], signal?: AbortSignal): AsyncGenerator<Reply> {
  const response = await fetch(`api/${name}`, { method: 'POST', body: JSON.stringify(parameters), signal }).catch(
    () => {
      throw new Error('The inspector cannot be reached. Is `ouro inspect --web` still running?');
    },
  );
  if (!response.ok) throw new Error(await response.text());
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = chunk.value.split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop()!;
    for (const line of lines) yield JSON.parse(line) as Reply;
  }
}
