import { expect, test } from 'vitest';
import { topicNamed, topicNames } from '../../packages/streams/events/catalogue.js';
import { publishedSchemaOf } from '../../packages/streams/events/topic.js';

/** Java makes one class of each name, whichever schema it is in. */
test('no name has two definitions among the published schemas', () => {
  const definitions = new Map();
  const clashes = new Set();
  /** Notes the named types in `schema`, and gives it back with names in their place. */
  function visit(schema, space) {
    if (typeof schema === 'string') return schema;
    if (Array.isArray(schema)) return schema.map((branch) => visit(branch, space));
    const { name, namespace = space, fields, items, values, ...rest } = { ...schema, doc: undefined };
    const inner = fields?.map((field) => [field.name, visit(field.type, namespace)]);
    const definition = JSON.stringify([rest, inner, visit(items ?? values ?? '', namespace)]);
    if (name === undefined) return definition;
    const fullName = `${namespace}.${name}`;
    if ((definitions.get(fullName) ?? definition) !== definition) clashes.add(fullName);
    definitions.set(fullName, definition);
    return name;
  }
  for (const name of topicNames()) visit(JSON.parse(publishedSchemaOf(topicNamed(name))));
  expect([...clashes]).toEqual([]);
  expect([...definitions.keys()]).toEqual(
    expect.arrayContaining(['lotstream.Run', 'lotstream.RunRequested']),
  );
});
