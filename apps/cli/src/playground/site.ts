import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { check } from '@xstate-elect/communicate/checks';

const TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.svg', 'image/svg+xml'],
]);

const HEADERS = {
  // The browser itself then refuses anything that is not from this server.
  'content-security-policy': "default-src 'self'; base-uri 'none'; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-cache',
};

/** Every plain file under the folder, by its path in a URL. Links are not followed. */
function readSite(folder: string, prefix: string): [string, Buffer][] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry): [string, Buffer][] => {
    const [file, path] = [join(folder, entry.name), `${prefix}/${entry.name}`];
    if (entry.isDirectory()) return readSite(file, path);
    return entry.isFile() ? [[path, readFileSync(file)]] : [];
  });
}

/** The files are read once, so a request's path is only ever a key of a map, and never reaches the disk. */
export function siteServer(folder: URL): Server {
  const isBuilt = existsSync(new URL('index.html', folder));
  check(isBuilt, 'the playground is not built: run "npm run build", then "node dist/cli/main.js playground"');
  const files = new Map(readSite(fileURLToPath(folder), ''));
  // A link holds a whole run, and a key of 1024 characters takes up to 9 kB of it, once more in the referrer.
  return createServer({ maxHeaderSize: 65_536 }, ({ method, url = '' }, response) => {
    const path = url.replace(/\?.*/s, '').replace(/^\/$/, '/index.html');
    const file = files.get(path);
    const headers = { ...HEADERS, 'content-type': (file && TYPES.get(extname(path))) ?? 'text/plain; charset=utf-8' };
    if (method !== 'GET' && method !== 'HEAD') response.writeHead(405, { allow: 'GET, HEAD' }).end();
    else response.writeHead(file ? 200 : 404, headers).end(file ?? 'Not found\n');
  });
}
