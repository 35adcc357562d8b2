import kafkajs from 'kafkajs';
import { describe, expect, test } from 'vitest';
import { adminOf } from '../faults/stage.js';
import { POSTING, eventually, jsonLines, user } from '../support/cli.js';
import { freshPrefix, kafka, kafkaFlags, ownKafka } from '../support/kafka.js';
import { gactMessage } from '../support/records.js';
import { fixture } from '../support/scratch.js';

const { AclOperationTypes, AclPermissionTypes, AclResourceTypes, ResourcePatternTypes } = kafkajs;

/** The tables of docs/operations.md. Every name is a prefix, after the log's own. */
const SERVICE = [
  ['TOPIC', '', ['CREATE', 'READ', 'WRITE', 'DESCRIBE_CONFIGS']],
  ['GROUP', 'lotstream.', ['READ']],
  ['TRANSACTIONAL_ID', 'lotstream.', ['WRITE']],
];
const SUBSCRIBER = ['gl.entries', 'fx.movements'].map((topic) => ['TOPIC', topic, ['READ']]);

const allow = (principal, type, resourceName, pattern, operation) => ({
  principal,
  host: '*',
  resourceType: AclResourceTypes[type],
  resourceName,
  resourcePatternType: ResourcePatternTypes[pattern],
  operation: AclOperationTypes[operation],
  permissionType: AclPermissionTypes.ALLOW,
});

describe.skipIf(!kafka)('on a broker that enforces ACLs', () => {
  const own = ownKafka({ secure: true });

  test('the documented ones are enough, and one that is missing is named', async () => {
    const { brokers, caFile, username, password } = own.secure;
    const [admin, prefix] = [await adminOf(own), freshPrefix()];
    const me = user(kafkaFlags(prefix, { brokers, registry: own.registry }));
    const env = {
      LOTSTREAM_TLS_CA_FILE: caFile,
      LOTSTREAM_SASL_MECHANISM: 'scram-sha-512',
      LOTSTREAM_SASL_USERNAME: username,
      LOTSTREAM_SASL_PASSWORD: password,
    };
    const principal = `User:${username}`;
    const grant = (rows) =>
      admin.createAcls({
        acl: rows.flatMap(([type, name, operations]) =>
          operations.map((operation) => allow(principal, type, prefix + name, 'PREFIXED', operation)),
        ),
      });
    const attempt = (args, input) => me.attempt(args, { env, input });
    const stderrOf = (args) => async () => (await attempt(args)).stderr;

    // A local Kafka leaves open whatever has no ACL, so everything is first given to someone else.
    const everything = [['CLUSTER', 'kafka-cluster'], ...SERVICE.map(([type]) => [type, '*'])];
    await admin.createAcls({
      acl: everything.map(([type, name]) => allow('User:other', type, name, 'LITERAL', 'ALL')),
    });
    await eventually(stderrOf(['status'])).toContain('ACLs do not allow it (TOPIC_AUTHORIZATION_FAILED)');
    await grant([SERVICE[0]]);
    await eventually(stderrOf(['run'])).toContain(
      'ACLs do not allow it (TRANSACTIONAL_ID_AUTHORIZATION_FAILED)',
    );
    await grant([SERVICE[2]]);
    await eventually(stderrOf(['run'])).toContain('ACLs do not allow it (GROUP_AUTHORIZATION_FAILED)');
    await grant([SERVICE[1]]);
    await eventually(stderrOf(['run'])).toBe('');

    const message = gactMessage({ date: '2025-02-03', reference: 'A1', amount: '10.00', usd: '11.00' });
    expect(await attempt(['ingest', '-'], message)).toMatchObject({ code: 0, stderr: '' });
    for (const args of [
      ['run', fixture('scenarios/five-rows.csv'), ...POSTING],
      ['replay', '--from', 'records'],
      ['status'],
    ]) {
      expect(await attempt(args)).toMatchObject({ code: 0, stderr: expect.not.stringContaining('ACL') });
    }

    const mine = {
      principal,
      resourceType: AclResourceTypes.ANY,
      resourcePatternType: ResourcePatternTypes.ANY,
    };
    await admin.deleteAcls({
      filters: [{ ...mine, operation: AclOperationTypes.ANY, permissionType: AclPermissionTypes.ANY }],
    });
    await eventually(stderrOf(['events', 'gl.entries'])).toContain('ACLs do not allow it');
    await grant(SUBSCRIBER);
    await eventually(async () => jsonLines((await attempt(['events', 'gl.entries'])).stdout)).toHaveLength(3);
  });
});
