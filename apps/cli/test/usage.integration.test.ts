import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cli, temporaryFolder } from '../../../packages/test-support/cli';
import { expectRefusal, planCluster } from './support';

// The test holds this port, so that input which slipped through could neither open it nor reach anyone else.
const held = createServer((socket) => socket.destroy()).unref();
await once(held.listen(0, '127.0.0.1'), 'listening');
const { port } = held.address();
const url = `ws://127.0.0.1:${port}`;

describe('bad input gets one line that names the cause', () => {
  it.each([
    [['elect', 'k', '--cluster', ''], /no cluster is given/],
    [['elect', 'k', '--cluster', 'a'], /malformed: "a"/],
    [['elect', 'k', '--cluster', `=${url}`], /malformed/],
    [['elect', 'k', '--cluster', `a=${url},,c=${url}/c`], /malformed: it has an empty entry/],
    [['elect', 'k', '--cluster', `a=${url}/a;b=${url}/b`], /malformed: "a=ws/],
    [['status', '--secret-file', '/dev/zero'], /secret file .* larger than the limit of 1 MiB/],
    [['status', '--tls-ca', '/dev/zero'], /certificate .* larger than the limit of 1 MiB/],
    [['elect', 'k', '--cluster', `a=${url.replace('ws', 'http')}`], /malformed: "a=http/],
    [['elect', 'k', '--cluster', 'a=ws://127.0.0.1:99999'], /malformed/],
    [['elect', 'k', '--cluster', `a=${url},a=${url}/2`], /id "a" is repeated/],
    [['elect', 'k', '--cluster', `a=${url},b=${url}`], /address .* is repeated/],
    [['elect', ''], /key must be non-empty/],
    [['elect', 'k'.repeat(1025)], /limit of 1024/],
    [['elect'], /missing required argument 'key'/],
    [['elect', 'k', '--timeout', '5'], /such as 500ms/],
    [['elect', 'k', '--timeout', '1\n\u001b[2J'], /'1\\u000a\\u001b\[2J' is invalid/],
    [['elect', 'k', '--timeuot', '5s'], /unknown option '--timeuot' \(Did you mean --timeout\?\)/],
    [['elect', 'k', '--secret-file', 'absent'], /secret file "absent": ENOENT/],
    [['elect', 'k', '--protocol', 'raft'], /fast, paper/],
    [['name', 'p', '--size', '0'], /--size.*from 1 to 16384/],
    [['name', 'p', '--size', '1.5'], /whole number/],
    [['name', 'p'], /--size/],
    [['name', '', '--size', '2'], /pool must be non-empty/],
    [['run', 'k'], /missing required argument 'command'/],
    [['run', '', '--', 'true'], /key must be non-empty/],
    [['run', 'k', '--', './absent'], /cannot run ".\/absent"/],
    [['run', 'k', '--lease', '10ms', '--', 'true'], /lease must be from 200/],
    [['run', 'k', '--lease', '2s', '--grace', '2s', '--', 'true'], /grace must be at most half/],
    [['status', ''], /key must be non-empty/],
    [['watch', ''], /key must be non-empty/],
    [['send', 'k', '{type:pay}'], /is not JSON/],
    [['show', 'k', '--entity', ''], /entity's id must be non-empty/],
    [['serve'], /--id/],
    [['serve', '--id', 'z'], /"z" is not in the cluster list: a, b, c/],
    [['serve', '--id', 'a', '--listen', 'nowhere'], /HOST:PORT/],
    [['serve', '--id', 'a', '--listen', `0.0.0.0:${port}`], /only on loopback/],
    [['serve', '--id', 'a', '--tls-cert', 'cert.pem'], /go together/],
    [['serve', '--id', 'a', '--cluster', `a=${url.replace('ws', 'wss')}`], /needs --tls-cert/],
    [['serve', '--id', 'a', '--data', ''], /directory/],
    [['serve', '--id', 'a', '--data', import.meta.filename], /data directory/],
    [['status', '--join', 'peers:3000'], /--join is malformed: "peers:3000" is not ws:/],
    [['status', '--join', url, '--cluster', `a=${url}`], /--join or --cluster, not both/],
    [['status', '--join', url, '--database', 'sqlite:x'], /does not go with --join/],
    [['serve', '--join', url], /needs --address/],
    [['serve', '--join', url, '--address', `127.0.0.1:${port}`], /--address is malformed/],
    [['serve', '--join', url, '--address', url, '--voters', '0'], /--voters.*from 1 to 256/],
    [['serve', '--join', url, '--address', url, '--bootstrap'], /--bootstrap needs --cluster/],
    [['serve', '--id', 'a', '--address', url], /need --join/],
    [['replicas', 'add', 'd'], /list to add is malformed: "d" is not ID=ws/],
    [['replicas', 'remove', 'a', '--database', 'sqlite:x'], /a database needs no replicas/],
    [['demo', '--processors', '2'], /from 3 to 15/],
    [['lead'], /unknown command 'lead'/],
  ])('%#: %j', async (args, cause) => {
    expectRefusal(await (await planCluster()).cli(args), cause);
  });

  it('refuses an event on stdin that is past the limit', async () => {
    const input = ' '.repeat(3e6);
    expectRefusal(await (await planCluster()).cli(['send', 'k', '-'], { input }), /longer than the limit/);
  });

  it('refuses an empty secret rather than run with none', async () => {
    const cluster = await planCluster();
    const file = join(temporaryFolder(), 'secret');
    writeFileSync(file, '\n');
    expectRefusal(await cluster.cli(['serve', '--id', 'a', '--secret-file', file]), /secret file .* is empty/);
    expectRefusal(await cluster.cli(['status'], { env: { XSTATE_ELECT_SECRET: '' } }), /SECRET is empty/);
  });

  it.each([
    ['random bytes', Buffer.from([0x80, 0x81, 0x90, 0xff])],
    ['Latin-1', Buffer.from('sésame', 'latin1')],
    ['UTF-16 with no byte order mark', Buffer.from('sesame', 'utf16le')],
  ])('refuses a secret file of %s rather than read another secret', async (_, bytes) => {
    const file = join(temporaryFolder(), 'secret');
    writeFileSync(file, bytes);
    const cluster = await planCluster();
    expectRefusal(await cluster.cli(['status', '--secret-file', file]), /secret file .* is not UTF-8 text/);
  });

  it('refuses a variable whose bytes Node could not decode', async () => {
    const env = { XSTATE_ELECT_SECRET: 's\ufffdsame' };
    expectRefusal(await (await planCluster()).cli(['status'], { env }), /SECRET is not UTF-8 text/);
  });
});

describe('help', () => {
  it('is on stdout for every command, and offers --json', async () => {
    const { stdout } = await cli(['--help']);
    const commands = [...stdout.matchAll(/^ {2}([a-z]+) \[options\]/gm)].map(([, name]) => name);
    expect(commands).toEqual(expect.arrayContaining(['demo', 'serve', 'elect', 'name', 'run', 'status', 'watch']));
    for (const command of commands) {
      expect(await cli([command, '--help'])).toMatchObject({ code: 0, stdout: expect.stringContaining('--json') });
    }
  });

  it('is on stderr, with exit code 2, when no command is given', async () => {
    expect(await cli([])).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining('Usage:') });
  });
});
