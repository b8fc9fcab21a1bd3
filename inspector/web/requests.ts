// Answers the page's requests from a session or a dump. Only the requests that the protocol names reach the session.

import { InspectorError } from '../inspector-error';
import type { Progress, Session } from '../model/session';
import { QUERIES, RESUMPTIONS, SEARCHES } from './protocol';

export type Answerer = (name: string, parameters: unknown[], progress: Progress) => unknown;

export function answerFromSession(session: Session): Answerer {
  let running: Promise<unknown> = Promise.resolve();
  const invoke = (name: string, parameters: unknown[]): unknown =>
    Reflect.apply(session[name as keyof Session], session, parameters);

  return (name, parameters, progress) => {
    if (name === 'status') return session.status();
    if (name === 'dump') return null;
    if (name === 'untilStopped') return running;
    if (QUERIES.some((query) => query === name)) return invoke(name, parameters);
    if (Object.hasOwn(SEARCHES, name)) {
      const length = SEARCHES[name as keyof typeof SEARCHES];
      return invoke(name, [...Array.from({ length }, (_, index) => parameters[index]), progress]);
    }
    if (!RESUMPTIONS.some((resumption) => resumption === name))
      throw new InspectorError(`There is no request ${name}.`);
    if (session.status().state === 'running') throw new InspectorError('The program is running already.');
    const stop = Promise.resolve(invoke(name, parameters));
    running = stop.catch(() => null);
    return stop;
  };
}

export function answerFromDump(name: string, text: string): Answerer {
  return (request) => {
    if (request === 'status') return null;
    if (request === 'dump') return { name, text };
    throw new InspectorError('Only a dump of compilations is open, and no VM.');
  };
}
