// Serves a site to this machine alone. A request's path is only ever a key, and never reaches the disk.

import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { InputError } from '@cutfem/expressions';
import type { Site } from './site.js';

const LOOPBACK = '127.0.0.1';
/** Under any other name, a foreign page has pointed its own domain at this machine. */
const OWN_HOST = /^(localhost|127\.0\.0\.1)(:\d+)?$/i;
const PLAIN_TEXT = 'text/plain; charset=utf-8';
const MEDIA_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.wasm': 'application/wasm',
};

function respond(
  site: Site,
  { method, url = '', headers }: IncomingMessage,
  response: ServerResponse,
): void {
  const send = (status: number, body: Uint8Array | string, type = PLAIN_TEXT): void => {
    response.writeHead(status, {
      'Content-Type': type,
      'Cache-Control': 'no-cache',
      'X-Content-Type-Options': 'nosniff',
      Allow: 'GET, HEAD',
    });
    response.end(body);
  };
  const path = url.split('?')[0].slice(1) || 'index.html';
  const read = site.get(path);
  try {
    if (!OWN_HOST.test(headers.host ?? '')) send(403, `Use the address ${LOOPBACK}.\n`);
    else if (method !== 'GET' && method !== 'HEAD') send(405, 'Files can only be read.\n');
    else if (!read) send(404, 'There is no such file.\n');
    else send(200, read(), MEDIA_TYPES[extname(path)]);
  } catch {
    send(500, 'The file could not be read.\n');
  }
}

/** Gives the site's address, once it is served. Port 0 is any that is free. */
export function serve(site: Site, port: number): Promise<string> {
  const server = createServer((request, response) => respond(site, request, response));
  return new Promise((resolve, reject) => {
    server.on('error', ({ code, message }: NodeJS.ErrnoException) => {
      const cause = code === 'EADDRINUSE' ? 'it is in use' : message;
      reject(
        new InputError(`Cannot listen on port ${port}: ${cause}. Choose another with --port.`),
      );
    });
    server.listen(port, LOOPBACK, () => {
      const bound = server.address() as AddressInfo;
      resolve(`http://${bound.address}:${bound.port}/`);
    });
  });
}
