import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { request } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { inRepository, workplace } from './run.js';

test('the server listens on loopback, and gives only its own files', async () => {
  const { cutfem, path } = workplace();
  const args = [inRepository('apps/cli/dist/main.js'), 'playground', '--port', '0'];
  const server = spawn(process.execPath, args, { cwd: path() });
  onTestFinished(() => void server.kill());
  // It prints the address that its socket is bound to.
  const [, port] = /http:\/\/127\.0\.0\.1:(\d+)\//.exec(await once(server.stdout, 'data'));
  const ask = async (path, options = {}) => {
    const [response] = await once(
      request({ host: '127.0.0.1', port, path, ...options }).end(),
      'response',
    );
    return `${response.resume().statusCode} ${response.headers['content-type']}`;
  };

  expect(await ask('/?a')).toMatch(/^200 text\/html/);
  expect(await ask('/opencascade/replicad_single.wasm', { method: 'HEAD' })).toBe(
    '200 application/wasm',
  );
  for (const other of [
    '/disc.yaml',
    '/../package.json',
    '/%2e%2e/package.json',
    '/opencascade/',
    '/%',
  ])
    expect(await ask(other)).toMatch(/^404/);
  expect(await ask('/', { method: 'POST' })).toMatch(/^405/);
  expect(await ask('/', { headers: { host: 'localhost.example' } })).toMatch(/^403/);

  const { status, stderr } = cutfem('playground', '--port', port);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/in use.*--port/)]);
});

test('the static site can be written without the STEP kernel', () => {
  const { cutfem, path } = workplace({});
  cutfem('playground', '--out', 'site', '--no-step');
  expect(readdirSync(path('site')).sort()).toEqual([
    'index.html',
    'licences.txt',
    'playground.css',
    'playground.js',
  ]);
});
