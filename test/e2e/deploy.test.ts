// What can be checked of deploy/ without a container engine.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';
import { SERVICE_NAMES } from '../../dist/packages/cli/declarations/operating.js';
import { program } from '../../dist/packages/cli/program.js';
import { parseConfig } from '../../packages/cli/config.js';
import { root } from '../support/scratch.js';

const read = (...path) => readFileSync(join(root, ...path), 'utf8');
const dockerfile = read('deploy/Dockerfile');
const compose = parse(read('deploy/compose.yaml'), { merge: true });
const kustomization = (folder) => parse(read('deploy/kubernetes', folder, 'kustomization.yaml'));
const pod = parseAllDocuments(read('deploy/kubernetes/base/server.yaml'))[0].toJS().spec.template.spec;
const containerOf = (service) =>
  parse(kustomization(service).patches[0].patch).spec.template.spec.containers[0];

/** The services that a command line starts, as the real parser reads it. */
function servicesOf(args) {
  const lotstream = program();
  const serve = lotstream.commands.find((command) => command.name() === 'serve');
  let services;
  serve.action((names) => void (services = names));
  lotstream.parse(args, { from: 'user' });
  return services;
}

test('each container starts its own service, with flags that exist', () => {
  expect(servicesOf(JSON.parse(/^CMD (.*)$/m.exec(dockerfile)[1]))).toEqual([]);
  expect(kustomization('.').resources).toEqual(SERVICE_NAMES);
  for (const name of SERVICE_NAMES) {
    expect(servicesOf(compose.services[name].command)).toEqual([name]);
    expect(servicesOf(containerOf(name).args)).toEqual([name]);
  }
});

test('every variable is a flag of serve or a setting that the code reads', () => {
  const { options } = program().commands.find((command) => command.name() === 'serve');
  const flags = options.map((option) => option.name().replaceAll('-', '_').toUpperCase());
  const logins = ['SASL', 'REGISTRY'].flatMap((server) => [`${server}_USERNAME`, `${server}_PASSWORD`]);
  const secrets = [...logins, 'TLS_CA', 'CONSOLE_TOKEN'].flatMap((name) => [name, `${name}_FILE`]);
  const known = [...flags, ...secrets, 'SASL_MECHANISM', 'CONSOLE_HOSTS'];
  const texts = readdirSync(join(root, 'deploy'), { recursive: true })
    .filter((path) => /(\.yaml|Dockerfile)$/.test(path))
    .map((path) => read('deploy', path));
  const used = Array.from(texts.join().matchAll(/LOTSTREAM_(\w+)/g), ([, name]) => name);
  expect(used).toContain('BROKERS');
  expect(used.filter((name) => !known.includes(name))).toEqual([]);
});

test('the image is built from files that are there and not ignored, and starts the built command', () => {
  const admitted = read('.dockerignore').match(/(?<=^!).*/gm);
  const sources = Array.from(dockerfile.matchAll(/^COPY (?!--)(.*) \S+$/gm), ([, list]) =>
    list.split(' '),
  ).flat();
  expect(sources.toSorted()).toEqual(admitted.toSorted());
  expect(sources.filter((path) => !existsSync(join(root, path)))).toEqual([]);
  expect(dockerfile).toContain(
    `/app/${JSON.parse(read('package.json')).bin.lotstream} /usr/local/bin/lotstream`,
  );
});

test('nothing runs as root, and compose opens ports on loopback only', () => {
  expect(dockerfile.split(/^FROM /m).at(-1)).toMatch(/^USER [1-9]\d*:/m);
  expect(pod.securityContext.runAsNonRoot).toBe(true);
  const ports = Object.values(compose.services).flatMap(({ ports = [] }) => ports);
  expect(ports).toEqual(['127.0.0.1:8080:8080']);
});

test('every volume and every secret file is mounted', () => {
  const volumes = Object.values(compose.services).flatMap(({ volumes = [] }) => volumes);
  const named = volumes.filter((volume) => !volume.startsWith('.'));
  expect(named.map((volume) => volume.split(':')[0]).sort()).toEqual(Object.keys(compose.volumes).sort());
  const { mountPath } = pod.containers[0].volumeMounts.find(({ name }) => name === 'secrets');
  const files = kustomization('.').configMapGenerator[0].literals.filter((each) => each.includes('_FILE='));
  expect(files.filter((each) => !each.includes(`=${mountPath}/`))).toEqual([]);
});

test('every service gets the config, the partition count and the private authority', () => {
  const wanted = ['LOTSTREAM_CONFIG', 'LOTSTREAM_PARTITIONS', 'LOTSTREAM_TLS_CA_FILE', 'NODE_EXTRA_CA_CERTS'];
  for (const name of SERVICE_NAMES) {
    const { environment, volumes } = compose.services[name];
    expect(Object.keys(environment)).toEqual(expect.arrayContaining(wanted));
    expect([environment.LOTSTREAM_CONFIG, volumes[0]]).toEqual([
      '/config/lotstream.config.json',
      './config:/config:ro',
    ]);
  }
  const [variables, files] = kustomization('.').configMapGenerator;
  const environment = Object.fromEntries(variables.literals.map((each) => each.split('=')));
  expect(Object.keys(environment)).toEqual(expect.arrayContaining(wanted));
  const volume = pod.volumes.find(({ configMap }) => configMap?.name === files.name);
  const { mountPath } = pod.containers[0].volumeMounts.find(({ name }) => name === volume.name);
  expect(environment.LOTSTREAM_CONFIG).toBe(`${mountPath}/${files.files[0]}`);
  for (const folder of ['config', 'kubernetes'])
    expect(parseConfig(read('deploy', folder, 'lotstream.config.json'), folder)).toMatchObject({
      baseCurrency: 'USD',
    });
});
