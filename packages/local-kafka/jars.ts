import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { LotstreamError, codeOf } from '../domain/errors/index.js';
import { withLock } from './lock.js';

const OLDEST_JAVA = 17;

export interface Jars {
  readonly brokerClassPath: string;
  readonly registryJar: string;
}

/** Runs one of Java's or Maven's programs to its end, and returns all that it printed. */
export async function runTool(
  program: 'java' | 'keytool' | 'mvn',
  args: string[],
  cwd?: string,
): Promise<string> {
  try {
    const { stdout, stderr } = await promisify(execFile)(program, args, { cwd });
    return stdout + stderr;
  } catch (error) {
    if (codeOf(error) === 'ENOENT') {
      throw new LotstreamError(
        `Local Kafka needs Java ${OLDEST_JAVA} or newer and Maven, and "${program}" is not on the PATH. ` +
          'Install them with "apt-get install default-jre-headless maven" or "brew install maven".',
      );
    }
    const { stdout = '', stderr = '' } = error as { stdout?: string; stderr?: string };
    throw new LotstreamError(`${program} failed:\n${(stdout + stderr).trim().slice(0, 2000)}`);
  }
}

export async function checkJava(): Promise<void> {
  const version = /version "((?:1\.)?(\d+)[^"]*)"/.exec(await runTool('java', ['-version']));
  if (version && Number(version[2]) < OLDEST_JAVA) {
    throw new LotstreamError(
      `Local Kafka needs Java ${OLDEST_JAVA} or newer, and "java" is ${version[1] ?? ''}.`,
    );
  }
}

/** Fetches the broker and the registry once for each user. The folder gets its name only when it is whole. */
export async function fetchJars(onProgress: (message: string) => void): Promise<Jars> {
  const root = dirname(createRequire(import.meta.url).resolve('lotstream/package.json'));
  const pom = readFileSync(join(root, 'deploy/local-kafka/pom.xml'));
  const folder = join(cacheFolder(), `kafka-${createHash('sha256').update(pom).digest('hex').slice(0, 12)}`);
  if (!existsSync(folder)) {
    await withLock(`${folder}.lock`, async () => {
      if (existsSync(folder)) return;
      onProgress(`Fetching Apache Kafka and a schema registry through Maven into ${folder} (once, 150 MB)`);
      const partial = `${folder}.partial`;
      rmSync(partial, { recursive: true, force: true });
      mkdirSync(partial);
      writeFileSync(join(partial, 'pom.xml'), pom);
      await runTool('mvn', ['-B', '-q', 'dependency:copy-dependencies', 'dependency:unpack'], partial);
      renameSync(partial, folder);
    });
  }
  const registry = join(folder, 'registry');
  const runner = existsSync(registry) && readdirSync(registry).find((name) => name.endsWith('-runner.jar'));
  if (!runner) throw new LotstreamError(`${folder} is incomplete. Delete it, and it will be fetched again.`);
  return { brokerClassPath: join(folder, 'broker', '*'), registryJar: join(registry, runner) };
}

function cacheFolder(): string {
  const usual = join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
  return join(process.env.XDG_CACHE_HOME || usual, 'lotstream');
}
