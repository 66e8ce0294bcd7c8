import sharp from 'sharp';
import { onTestFinished } from 'vitest';
import { feature } from '../../main/server/features/site.ts';
import { type ServerOptions, startServer } from '../../main/server/server.ts';
import { testClock, testNode } from './nodes.ts';

/** A server with the public site alone, stopped when the current test ends. */
export async function testSite(options: Partial<ServerOptions> = {}) {
  const node = options.node ?? (await testNode({ clock: testClock() }));
  const { url, close } = await startServer({ features: [feature], ...options, node });
  onTestFinished(close);

  async function request(path: string, init: RequestInit = {}) {
    const response = await fetch(url + path, { redirect: 'manual', ...init });
    const { status, headers } = response;
    return { status, headers, location: headers.get('location') as string, text: await response.text() };
  }
  /** Sends a form as a browser does. */
  function send(path: string, fields: Record<string, string | Buffer>, headers?: Record<string, string>) {
    const body = new FormData();
    for (const [name, value] of Object.entries(fields))
      body.append(name, typeof value === 'string' ? value : new Blob([new Uint8Array(value)]));
    return request(path, { method: 'POST', body, headers });
  }
  /** The addresses of the persons that a search shows. */
  async function find(q: string, more = {}) {
    const { text } = await request(`/search?${new URLSearchParams({ q, ...more })}`);
    return Array.from(text.matchAll(/href="(\/person\/[\w-]+)/g), (match) => match[1] as string);
  }
  return { node, url, request, send, find };
}

export function aPhoto(background = '#c96') {
  return sharp({ create: { width: 240, height: 300, channels: 3, background } })
    .jpeg()
    .toBuffer();
}
