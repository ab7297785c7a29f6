import { once } from 'node:events';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { beforeAll, expect, it } from 'vitest';
import { command, copyOfCli, serve } from './site';

let dist;

beforeAll(() => {
  dist = copyOfCli();
  mkdirSync(join(dist, 'playground/assets'), { recursive: true });
  writeFileSync(join(dist, 'playground/index.html'), 'page');
  writeFileSync(join(dist, 'playground/assets/main.js'), 'script');
  writeFileSync(join(dist, 'outside.txt'), 'outside');
  symlinkSync(join(dist, 'outside.txt'), join(dist, 'playground/link.txt'));
});

/** Unlike `fetch`, this sends the path as it is. */
async function ask(url, path, method = 'GET') {
  const [response] = await once(request(url, { path, method }).end(), 'response');
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

it('serves its folder on loopback, and stops on a signal', async () => {
  const { server, url } = await serve(dist);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  const page = await ask(url, `/?key=${encodeURIComponent('語'.repeat(1024))}`);
  expect(page).toMatchObject({ status: 200, body: 'page', headers: { 'content-type': 'text/html; charset=utf-8' } });
  expect(page.headers['content-security-policy']).toContain("default-src 'self'");
  expect(await ask(url, '/assets/main.js')).toMatchObject({ status: 200, body: 'script' });
  expect(await ask(url, '/', 'POST')).toMatchObject({ status: 405 });
  server.child.kill('SIGINT');
  expect(await server.ended).toMatchObject({ code: 0 });
});

it('serves nothing from outside its folder', async () => {
  const { url } = await serve(dist);
  const paths = ['/../outside.txt', '/assets/../../outside.txt', '/%2e%2e/outside.txt', '/..%2foutside.txt'];
  for (const path of [...paths, `/${dist}/outside.txt`, '/link.txt', '/assets', '/%', '/%00']) {
    expect(await ask(url, path), path).toMatchObject({ status: 404, body: 'Not found\n' });
  }
});

it('says so when its port is in use', async () => {
  const { port } = new URL((await serve(dist)).url);
  const { code, stdout, stderr } = await command(dist, '--port', port).ended;
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr).toContain(`cannot listen on 127.0.0.1:${port}: the port is in use`);
});

it('says how to build the page when it is missing', async () => {
  expect(await command(copyOfCli()).ended).toMatchObject({ code: 2, stderr: expect.stringContaining('npm run build') });
});
