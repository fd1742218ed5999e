// A PostgreSQL server of the test file's own, on a socket in a private folder.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import pg from 'pg';

const DEBIAN_FOLDER = '/usr/lib/postgresql';
const NOBODY = 65534;
const LOCK_NOT_AVAILABLE = '55P03';

const versions = existsSync(DEBIAN_FOLDER) ? readdirSync(DEBIAN_FOLDER) : [];
const binaries = [
  ...versions.map((version) => join(DEBIAN_FOLDER, version, 'bin')),
  ...process.env.PATH.split(delimiter),
].find((folder) => existsSync(join(folder, 'initdb')));

export const lacksPostgres = binaries === undefined;

function untilReady(server) {
  return new Promise((resolve, reject) => {
    let log = '';
    server.on('exit', () => reject(new Error(`PostgreSQL did not start: ${log}`)));
    server.stderr.on('data', (chunk) => {
      log += chunk;
      if (log.includes('ready to accept connections')) resolve();
    });
  });
}

export async function startPostgres() {
  const folder = mkdtempSync(join(tmpdir(), 'scry-pg-'));
  // PostgreSQL refuses to run as root.
  const account = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;
  if (account) chownSync(folder, NOBODY, NOBODY);
  const options = { ...account, cwd: folder, env: { LC_ALL: 'C' } };
  const setUp = ['-D', 'data', '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--no-sync'];
  execFileSync(join(binaries, 'initdb'), setUp, options);
  const server = spawn(
    join(binaries, 'postgres'),
    ['-D', 'data', '-F', '-h', '', '-k', folder],
    options,
  );
  await untilReady(server);

  const connection = { host: folder, user: 'postgres', database: 'postgres' };
  const outsider = new pg.Client(connection);
  await outsider.connect();
  return {
    connection,
    /** Runs SQL on a connection that the ORM does not know. */
    query: async (sql) => (await outsider.query(sql)).rows,
    async hasLockedRows(table) {
      try {
        await outsider.query(`select from "${table}" for update nowait`);
        return false;
      } catch (error) {
        if (error.code !== LOCK_NOT_AVAILABLE) throw error;
        return true;
      }
    },
    async stop() {
      await outsider.end();
      server.kill('SIGINT');
      await once(server, 'exit');
      rmSync(folder, { recursive: true });
    },
  };
}
